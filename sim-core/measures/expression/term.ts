import { CROSSING_RESOLUTION, type Cubic } from '../../../plant-models/cubic.ts';
import type { TermUnit } from './term-unit.ts';

/** A part of the span under way. Times travel in an object because V8 allocates for each number that is passed. */
export class Stretch {
  start = NaN;
  end = NaN;
}

/**
 * A value that changes during a run. It writes itself as a cubic whose origin is the stretch's start, and brings
 * the stretch's end forward to where that stops holding. The cubic is NaN where there is no value.
 */
export type Waveform = (stretch: Stretch, out: Cubic) => void;

/** The least time that surely moves the clock on from `time`. No stretch is cut shorter. */
export const tick = (time: number): number => Math.max(CROSSING_RESOLUTION, 2 * Number.EPSILON * time);

export interface Explanation {
  /** Why there is no value. */
  problem?: string;
  /** When an extreme or a first occurrence happened. */
  time?: number;
  /** True for a count, whose `time` is only that of the first of many. */
  timeIsFirst?: boolean;
  window?: [from: number, to: number];
  /** What a true or false value rests on: two sides in SI, or a sentence. */
  comparison?: { measured: number; operator: string; limit: number; unit: TermUnit };
  remark?: string;
}

interface Common {
  unit: TermUnit;
  /** True or false, as 1 or 0. */
  logical: boolean;
  /** The time by which the measures in it are known, as far as that can be told before the run. */
  knownAt: number;
  /** Its count of operands and operators, which bounds its cost. */
  size: number;
}

/** One number for the whole run, in SI. NaN until it is known, and if it is undefined. */
export interface Scalar extends Common {
  form: 'constant' | 'measured';
  value(): number;
  explain(): Explanation;
}

export interface Varying extends Common {
  /** A stepped waveform is constant between its jumps. */
  form: 'stepped' | 'analog';
  waveform: Waveform;
}

export type Term = Scalar | Varying;

export const isScalar = (term: Term): term is Scalar => term.form === 'constant' || term.form === 'measured';

export function constant(value: number, unit: TermUnit, logical = false): Scalar {
  return { form: 'constant', unit, logical, knownAt: 0, size: 1, value: () => value, explain: () => ({}) };
}

/** Zero is the same in every unit, so it needs none. */
export function isBareZero(term: Term): boolean {
  return term.form === 'constant' && term.unit.label === '' && term.value() === 0;
}

export function setLevel(out: Cubic, level: number): void {
  out[0] = level;
  out[1] = out[2] = out[3] = 0;
}

export function waveformOf(term: Term): Waveform {
  if (!isScalar(term)) return term.waveform;
  const { value } = term;
  if (term.form === 'measured') return (_, out) => setLevel(out, value());
  const level = value();
  return (_, out) => setLevel(out, level);
}
