import { InputError } from '../base/input-error.ts';
import { splitNumber } from '../base/units/number-text.ts';
import { parseIn } from '../base/units/quantity.ts';

export interface Range {
  low: number;
  high: number;
  /** As written; empty for plain numbers. */
  unit: string;
}

/** Random and searched values keep this many digits, which a table or a C file can hold exactly. */
export const DRAWN_DIGITS = 6;

export const withUnit = (value: number, unit: string): string => `${value} ${unit}`.trim();

/** The value in `unit`, which a number without a unit of its own is taken to have. */
export function valueIn(text: string, unit: string): number {
  const written = splitNumber(text);
  return written.unit === '' || written.unit === unit ? written.value : parseIn(text, unit);
}

/** `A .. B`, in the order written. One unit may serve for both. */
export function parseRange(text: string): Range {
  const ends = text.split(/\.{2,3}|…/);
  if (ends.length !== 2) throw new InputError(`"${text}" is not a range. Write it like "10 .. 50 ms".`);
  const unit = splitNumber(ends[0]).unit || splitNumber(ends[1]).unit;
  const [low, high] = ends.map((end) => valueIn(end.trim(), unit));
  return { low, high, unit };
}

/** To the nearest multiple of `step`, or else to so many digits. */
export function snap(value: number, step: number | undefined, digits: number): number {
  const snapped = step ? (Math.round(value / step) * step).toPrecision(15) : value.toPrecision(digits);
  return Number(snapped) || 0;
}
