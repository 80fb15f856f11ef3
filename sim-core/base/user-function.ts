import { InputError } from './input-error.ts';
import { formatValue } from './units/quantity.ts';

/** For a message: what a user's function returned in place of what was due. */
function describeReturned(value: unknown): string {
  if (value === undefined || value === null) return 'nothing';
  if (isPromise(value)) {
    // Its later failure would otherwise end the process, on top of the error that the caller throws.
    value.then(undefined, () => {});
    return 'a promise';
  }
  if (typeof value === 'string') return `the text "${value}"`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object') return String(value);
  if (Array.isArray(value)) return 'an array';
  return isRecord(value) ? 'an object' : `a ${Object.prototype.toString.call(value).slice(8, -1)}`;
}

export const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';

/** An object of named values: no array, map, generator or promise. */
export const isRecord = (value: unknown): boolean =>
  Object.prototype.toString.call(value) === '[object Object]' && !isPromise(value);

/** `due` completes "It must return". */
export function wrongReturn(who: string, value: unknown, due: string, time?: number): InputError {
  const when = time === undefined ? '' : ` at ${formatValue(time, 's', 7)}`;
  const hint = isPromise(value) ? ' It cannot be async: the run does not wait for it.' : '';
  return new InputError(`${who} returned ${describeReturned(value)}${when}. It must return ${due}.${hint}`);
}
