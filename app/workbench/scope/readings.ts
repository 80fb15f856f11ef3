import type { Trace } from '../../../sim-core/analysis/timeline/trace.ts';
import type { Range } from './axis.ts';

/** The least and the greatest value. The first is above the second if the traces are empty. */
export function extremesOf(traces: readonly (Trace | undefined)[]): Range {
  let [min, max] = [Infinity, -Infinity];
  for (const trace of traces) {
    if (!trace) continue;
    for (const value of trace.form === 'line' ? trace.values : trace.min) if (value < min) min = value;
    for (const value of trace.form === 'line' ? trace.values : trace.max) if (value > max) max = value;
  }
  return [min, max];
}

/** What a trace shows at a time: one value twice on a line, or the extremes of a band's nearest column. */
export function readingAt(trace: Trace | undefined, time: number): Range | undefined {
  if (!trace || trace.times.length === 0) return undefined;
  const { times } = trace;
  const before = times.findLastIndex((each) => each <= time);
  if (trace.form === 'band') {
    const width = times.length > 2 ? times[2] - times[1] : Infinity;
    const nearest = before < 0 || times[before + 1] - time < time - times[before] ? before + 1 : before;
    return Math.abs(times[nearest] - time) <= width ? [trace.min[nearest], trace.max[nearest]] : undefined;
  }
  if (before < 0 || time > times[times.length - 1]) return undefined;
  const { values } = trace;
  const share = time === times[before] ? 0 : (time - times[before]) / (times[before + 1] - times[before]);
  const value = share === 0 ? values[before] : values[before] + share * (values[before + 1] - values[before]);
  return [value, value];
}

/** The exact times at which these traces jump, in order. A band has none that are known. */
export function edgesOf(traces: readonly (Trace | undefined)[]): number[] {
  const edges = traces.flatMap((trace) =>
    trace?.form === 'line' ? [...trace.times].filter((time, i) => time === trace.times[i + 1]) : [],
  );
  return edges.sort((a, b) => a - b);
}

/** The points that draw a trace. A band is outlined, along its top and back along its bottom, between gaps. */
export function outlineOf(trace: Trace): { x: Float64Array; y: Float64Array } {
  if (trace.form === 'line') return { x: trace.times, y: trace.values };
  const { times, min, max } = trace;
  const x = new Float64Array(2 * times.length + 1);
  const y = new Float64Array(x.length);
  let count = 0;
  const point = (time: number, value: number): void => {
    // A level stretch needs only its two ends, but the outline's turn at its right end must stay.
    const level = y[count - 1] === value && y[count - 2] === value;
    if (level && (time - x[count - 1]) * (x[count - 1] - x[count - 2]) > 0) count--;
    x[count] = time;
    y[count++] = value;
  };
  for (let first = 0; first < times.length; first++) {
    if (Number.isNaN(max[first])) continue;
    if (count > 0) point(times[first], NaN);
    let end = first;
    for (; end < times.length && !Number.isNaN(max[end]); end++) point(times[end], max[end]);
    for (let i = end - 1; i >= first; i--) point(times[i], min[i]);
    first = end;
  }
  return { x: x.subarray(0, count), y: y.subarray(0, count) };
}
