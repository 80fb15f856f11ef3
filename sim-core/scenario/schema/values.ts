import { InputError } from '../../base/input-error.ts';
import { didYouMean } from '../../base/suggest.ts';
import { DIMENSIONS } from '../../base/units/dimensions.ts';
import { type Dimension, formatQuantity, parseNumber, parseQuantity } from '../../base/units/quantity.ts';
import type { Level } from '../../mcu/controller.ts';
import type { RawValue } from '../../base/units/unit.ts';
import { isMapping } from '../tree.ts';
import { custom, type Field } from './structure.ts';

/** The least and the most, in SI. */
export type Range = readonly [number, number];

export const signed = (most: number): Range => [-most, most];

export const WRITTEN = { type: ['string', 'number'] };
const FLAGS = new Map([
  ...['true', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0'].map((word) => [word, false] as const),
]);

function single(value: unknown): RawValue {
  if (typeof value !== 'object') return value as RawValue;
  const hint = isMapping(value) ? ' Text that holds ": " needs quotes around it.' : '';
  throw new InputError(`This should be a single value, not a ${hint ? 'mapping' : 'list'}.${hint}`);
}

export function numeral(value: unknown): string | number {
  return typeof value === 'number' ? value : String(single(value));
}

function within(
  value: number,
  [least, most]: Range,
  written: unknown,
  show: (bound: number) => string,
): number {
  if (value > most) throw new InputError(`"${written}" is above the limit of ${show(most)}.`);
  if (value >= least) return value;
  if (least === 0) throw new InputError(`"${written}" cannot be negative.`);
  throw new InputError(`"${written}" is below the least allowed, ${show(least)}.`);
}

export function readQuantity(value: unknown, dimension: Dimension, range: Range): number {
  const show = (bound: number): string => formatQuantity(bound, dimension);
  return within(parseQuantity(numeral(value), dimension), range, value, show);
}

export function quantity(dimension: Dimension, range: Range, description: string): Field<number> {
  const title = dimension === 'ratio' ? 'number or %' : DIMENSIONS[dimension].noun.replace(/^an? /, '');
  return custom({ description, title, dimension, keywords: WRITTEN }, (value) =>
    readQuantity(value, dimension, range),
  );
}

export function plainNumber(description?: string): Field<number> {
  return custom({ description, title: 'number', keywords: WRITTEN }, (value) => parseNumber(numeral(value)));
}

export function wholeNumber(range: Range, description?: string): Field<number> {
  return custom(
    { description, title: 'whole number', keywords: { type: ['integer', 'string'] } },
    (value) => {
      const number = parseNumber(numeral(value));
      if (!Number.isInteger(number)) throw new InputError(`"${value}" should be a whole number.`);
      return within(number, range, value, String);
    },
  );
}

export function text(description?: string, title = 'text'): Field<string> {
  return custom({ description, title, keywords: { type: 'string' } }, (value) => {
    const written = String(single(value)).trim();
    if (written === '') throw new InputError('The value is empty.');
    return written;
  });
}

export const filePath = (description?: string): Field<string> => text(description, 'file');

/** Left as written, for a value whose meaning depends on another. */
export function raw(title: string, description?: string): Field<RawValue> {
  return custom({ description, title, keywords: { type: ['string', 'number', 'boolean'] } }, single);
}

export function flag(description: string): Field<boolean> {
  return custom(
    { description, title: 'true or false', dimension: 'boolean', keywords: { type: 'boolean' } },
    (value) => {
      const meaning = FLAGS.get(String(single(value)).trim().toLowerCase());
      if (meaning === undefined) throw new InputError(`"${value}" should be true or false.`);
      return meaning;
    },
  );
}

/** In any letter case. */
export function readChoice<const T extends string | number>(value: unknown, choices: readonly T[]): T {
  const written = String(single(value)).trim();
  const found = choices.find((known) => String(known).toLowerCase() === written.toLowerCase());
  if (found !== undefined) return found;
  const suggestion = written.length > 2 ? didYouMean(written, choices.map(String)) : '';
  throw new InputError(
    `"${written}" is not known here.${suggestion || ` Choose from ${choices.join(', ')}.`}`,
  );
}

export function choice<const T extends string | number>(
  choices: readonly T[],
  description?: string,
): Field<T> {
  return custom({ description, keywords: { enum: choices } }, (value) => readChoice(value, choices));
}

export const LEVELS = [0, 1] as const satisfies Level[];
