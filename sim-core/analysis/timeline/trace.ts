import { cubicAt, turningPoints } from '../../../plant-models/cubic.ts';
import { Buckets } from './buckets.ts';
import type { Tape } from './tape.ts';

/** Points on the true waveform. A jump is two points at one time. */
export interface LineTrace {
  form: 'line';
  times: Float64Array;
  values: Float64Array;
}

/** The true extremes in each column, drawn at the column's middle. NaN where nothing is known yet. */
export interface BandTrace {
  form: 'band';
  times: Float64Array;
  min: Float32Array;
  max: Float32Array;
}

export type Trace = LineTrace | BandTrace;

const turns = new Float64Array(2);

/** Every corner and turning point, and on curves a point at least each `step` seconds. */
function lineOf(tape: Tape, from: number, to: number, step: number): LineTrace {
  const times: number[] = [];
  const values: number[] = [];
  const point = (time: number, value: number): void => {
    if (time === times.at(-1) && value === values.at(-1)) return;
    times.push(time);
    values.push(value);
  };
  tape.forEach(from, to, (start, end, c) => {
    const length = end - start;
    const inner = Array.from(turns.subarray(0, turningPoints(c, length, turns)));
    if (c[1] !== 0 || c[2] !== 0 || c[3] !== 0) for (let s = step; s < length; s += step) inner.push(s);
    point(start, c[0]);
    for (const s of inner.sort((a, b) => a - b)) point(start + s, cubicAt(c, s));
    point(end, cubicAt(c, length));
  });
  return { form: 'line', times: Float64Array.from(times), values: Float64Array.from(values) };
}

/** The buckets that begin before `to`. None is drawn outside the window, where its spike would not be seen. */
export function bandOf(buckets: Buckets, from: number, to: number): BandTrace {
  const { start, width } = buckets;
  const count = Math.max(0, Math.min(buckets.count, Math.ceil((to - start) / width)));
  const times = new Float64Array(count);
  const min = buckets.min.slice(0, count);
  const max = buckets.max.slice(0, count);
  for (let i = 0; i < count; i++) {
    times[i] = Math.max(from, Math.min(to, start + (i + 0.5) * width));
    if (min[i] > max[i]) min[i] = max[i] = NaN;
  }
  return { form: 'band', times, min, max };
}

/** True if the waveform itself takes no more points than its envelope would. */
export const isSparse = (tape: Tape, from: number, to: number, columns: number): boolean =>
  tape.indexAt(to) - tape.indexAt(from) < Math.max(8, columns);

/** The waveform where it is sparse, or else its envelope, which may be `ready`. */
export function traceFrom(tape: Tape, from: number, to: number, columns: number, ready?: Buckets): Trace {
  const width = (to - from) / columns;
  if (isSparse(tape, from, to, columns)) return lineOf(tape, from, to, 3 * width);
  const buckets = ready ?? new Buckets(from, width, columns);
  if (!ready) buckets.add(tape, from, to);
  return bandOf(buckets, from, to);
}
