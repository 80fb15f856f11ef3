/** The fields of `T` without its methods, all the way down: what `structuredClone` leaves of it. */
export type Plain<T> = T extends object
  ? { -readonly [K in keyof T as T[K] extends (...values: never[]) => unknown ? never : K]: Plain<T[K]> }
  : T;

export const copyState = <T extends object>(parts: T): Plain<T> => structuredClone(parts) as Plain<T>;

/** Copies in place, so that objects keep their classes and nothing is shared with `saved`. */
export function assignState<T extends object>(parts: T, saved: Plain<T>): void {
  const target = parts as Record<string, unknown>;
  for (const [key, value] of Object.entries(saved)) {
    if (typeof value === 'object' && value !== null) assignState(target[key] as object, value);
    else target[key] = value;
  }
}
