import * as z from 'zod/mini';
import { InputError } from '../../base/input-error.ts';
import { didYouMean } from '../../base/suggest.ts';
import type { Dimension } from '../../base/units/quantity.ts';
import { isMapping } from '../tree.ts';

// The schema's building blocks. Each validates with our own messages, and leaves a note for the JSON Schema.

export type Field<T = unknown> = z.ZodMiniType<T>;
export type Shape = Record<string, Field>;

export interface Note {
  description?: string;
  /** What kind of value this is, for the reference page. */
  title?: string;
  /** JSON Schema keywords for a value that we read ourselves. */
  keywords?: Record<string, unknown>;
  /** The forms that the value may take. */
  forms?: () => readonly Field[];
  dimension?: Dimension | 'boolean';
}

export const NOTES = new WeakMap<object, Note>();
export const MISSING = 'is missing';

function noted<T extends object>(field: T, note: Note): T {
  NOTES.set(field, { ...NOTES.get(field), ...note });
  return field;
}

/** A mistake in one entry of the mapping that is being read. */
export class EntryError extends InputError {
  constructor(
    readonly key: string,
    reason: string,
  ) {
    super(reason);
  }
}

export function inEntry<T>(key: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new EntryError(key, error.reason) : error;
  }
}

/** Reads on from what `field` gives. An InputError becomes an issue at the value's path. */
export function refined<In, Out>(
  field: Field<In>,
  read: (value: In, payload: z.core.ParsePayload) => Out,
): Field<Out> {
  const step = z.transform((input: In, payload): Out => {
    // zod goes on after an unknown key.
    if (payload.issues.length > 0) return z.NEVER;
    try {
      return read(input, payload);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const path = error instanceof EntryError ? [error.key] : [];
      payload.issues.push({ code: 'custom', message: error.reason, input, path });
      return z.NEVER;
    }
  });
  return z.pipe(field, step);
}

const anything = z.unknown();

export function custom<T>(note: Note, read: (value: unknown, payload: z.core.ParsePayload) => T): Field<T> {
  const field = refined(anything, (value, payload) => {
    if (value === undefined) throw new InputError(MISSING);
    if (value === null) throw new InputError('The value is left out.');
    return read(value, payload);
  });
  return noted(field, note);
}

/** Unlike a union it tries only the form that `pick` names, so that a mistake gets that form's message. */
export function forms<T>(
  options: () => readonly Field<T>[],
  pick: (value: unknown) => Field<T>,
  note: Note = {},
): Field<T> {
  return custom({ ...note, forms: options }, (input, payload) => {
    const result = pick(input).safeParse(input);
    for (const issue of result.error?.issues ?? [])
      payload.issues.push({ ...issue, input } as z.core.$ZodRawIssue);
    return result.data as T;
  });
}

/** A mapping, or the one word that stands for it. */
export function shortOrFull<T>(short: Field<T>, full: Field<T>, description?: string): Field<T> {
  const pick = (value: unknown): Field<T> => (isMapping(value) ? full : short);
  return forms(() => [short, full], pick, { description });
}

function unknownKey(key: string, known: readonly string[]): string {
  const unspaced = /^([\w.]+)[:=](\S.*)$/.exec(key);
  if (unspaced)
    return `"${key}" is not a key. Write "${unspaced[1]}: ${unspaced[2]}", with a colon and a space.`;
  return `Unknown key "${key}".${didYouMean(key, known) || ` The keys here are ${known.join(', ')}.`}`;
}

const notA = (input: unknown, message: string): string => (input === undefined ? MISSING : message);

export function mapping<S extends Shape>(shape: S, note: Note = {}): z.ZodMiniObject<S, z.core.$strict> {
  const keys = Object.keys(shape);
  const error = (issue: z.core.$ZodRawIssue): string =>
    issue.code === 'unrecognized_keys'
      ? unknownKey(issue.keys[0], keys)
      : notA(issue.input, `This should be a mapping, with keys such as ${keys.slice(0, 4).join(', ')}.`);
  return noted(z.strictObject(shape, { error }), note);
}

/** The one of `kinds` that the mapping has as a key. */
export function kindOf<Kind extends string>(
  value: unknown,
  kinds: readonly Kind[],
  others: readonly string[],
): Kind {
  const list = kinds.join(', ');
  if (!isMapping(value)) throw new InputError(`This should be a mapping with one of the keys ${list}.`);
  const [kind, second] = kinds.filter((key) => Object.hasOwn(value, key));
  if (second)
    throw new EntryError(second, `"${kind}" and "${second}" cannot stand together. Give one of them.`);
  if (kind) return kind;
  const misspelt = Object.keys(value).find((key) => !others.includes(key) && didYouMean(key, kinds));
  if (misspelt) throw new EntryError(misspelt, unknownKey(misspelt, kinds));
  throw new InputError(`This needs one of the keys ${list}.`);
}

export interface Count {
  least?: number;
  most: number;
}

function countMessage({ least = 0, most }: Count, count: number): string {
  if (least === most) return `This needs ${most} entries, and has ${count}.`;
  return count < least
    ? `This needs at least ${least} ${least === 1 ? 'entry' : 'entries'}.`
    : `This has ${count} entries. The limit is ${most}.`;
}

export function list<T>(item: Field<T>, count: Count, description?: string): Field<T[]> {
  const error = ({ input }: { input?: unknown }): string =>
    Array.isArray(input)
      ? countMessage(count, input.length)
      : notA(input, 'This should be a list: [one, two], or lines that begin with "- ".');
  const sizes = [z.minLength(count.least ?? 0, { error }), z.maxLength(count.most, { error })];
  return noted(z.array(item, { error }).check(...sizes), { description });
}

export function oneOrMore<T>(item: Field<T>, most: number, description: string): Field<T[]> {
  const [one, many] = [refined(item, (value) => [value]), list(item, { least: 1, most })];
  return forms(
    () => [one, many],
    (value) => (Array.isArray(value) ? many : one),
    { description },
  );
}

/** A mapping whose keys the user chooses. */
export function named<T>(item: Field<T>, most: number, description: string): Field<Record<string, T>> {
  const error = ({ input }: { input?: unknown }): string =>
    notA(input, 'This should be a mapping: { name: value }.');
  return refined(noted(z.record(z.string(), item, { error }), { description }), (entries) => {
    const count = Object.keys(entries).length;
    if (count > most) throw new InputError(countMessage({ most }, count));
    return entries;
  });
}

export const optional = z.optional;

/** The default is written as a user would write it. */
export function withDefault<T>(field: Field<T>, written: unknown): Field<T> {
  return z.prefault(field, written as NonNullable<unknown>);
}

/** For a default that applies only where no other key takes its place. The reader supplies it, and the schema shows it. */
export function usually<T>(field: Field<T>, written: unknown): z.ZodMiniOptional<Field<T>> {
  return noted(optional(field), { keywords: { default: written } });
}
