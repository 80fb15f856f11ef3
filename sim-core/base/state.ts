/** Saves itself as plain data, which any part of the same design can restore, any number of times. */
export interface Savable {
  save(): unknown;
  restore(saved: unknown): void;
}

/**
 * A part that keeps all that changes in `state`. One that derives something from it, such as when it is next due,
 * overrides `restore`. Only a part whose state lies elsewhere, as in a kernel's memory, implements Savable itself.
 *
 * | In `state`, at any depth   | On a restore                                                    |
 * | -------------------------- | --------------------------------------------------------------- |
 * | Savable                    | Restores itself, in the order of the keys                       |
 * | Typed array, class object  | Is overwritten in place, so it must always be there             |
 * | Plain data, Set, Map       | Is replaced by a copy, so reach it through `state` each time    |
 * | Frozen object or array     | Is shared with what was saved, which spares copying a large one |
 */
export abstract class Stateful implements Savable {
  protected abstract readonly state: object;

  save(): unknown {
    return copyFields(this.state as Fields);
  }

  restore(saved: unknown): void {
    restoreFields(this.state as Fields, saved as Fields, this.state as Fields);
  }
}

type Fields = Record<string, unknown>;

const isSavable = (value: unknown): value is Savable => typeof (value as Savable)?.restore === 'function';
const isShared = (value: unknown): boolean => typeof value !== 'object' || Object.isFrozen(value);
const isCollection = (value: unknown): boolean =>
  ArrayBuffer.isView(value) || value instanceof Set || value instanceof Map;

function copy(value: unknown): unknown {
  if (isSavable(value)) return value.save();
  if (isShared(value)) return value;
  if (isCollection(value)) return structuredClone(value);
  return Array.isArray(value) ? value.map(copy) : copyFields(value as Fields);
}

function copyFields(fields: Fields): Fields {
  const copies: Fields = {};
  for (const key of Object.keys(fields)) copies[key] = copy(fields[key]);
  return copies;
}

/** What is to stand in the place of `present`. */
function restored(present: unknown, saved: unknown): unknown {
  if (isSavable(present)) present.restore(saved);
  else if (isShared(saved)) return saved;
  else if (ArrayBuffer.isView(present)) (present as Float64Array).set(saved as Float64Array);
  else if (isCollection(saved)) return structuredClone(saved);
  else if (Array.isArray(saved)) return saved.map((each, i) => restored((present as unknown[])?.[i], each));
  else {
    const inPlace = !isShared(present) && Object.getPrototypeOf(present) !== Object.prototype;
    return restoreFields(present as Fields | undefined, saved as Fields, inPlace ? (present as Fields) : {});
  }
  return present;
}

function restoreFields(present: Fields | undefined, saved: Fields, into: Fields): Fields {
  for (const key of Object.keys(saved)) into[key] = restored(present?.[key], saved[key]);
  return into;
}
