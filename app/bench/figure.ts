/** One line of the benchmark. */
export interface Figure {
  name: string;
  value: number;
  unit: string;
  /** What the value must reach, or stay under. */
  atLeast?: number;
  atMost?: number;
  /** The raw numbers behind a ratio, or how well the answers agreed. */
  detail?: string;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median of several results of `measure`, taken one after another. */
export async function medianOf(times: number, measure: () => number | Promise<number>): Promise<number> {
  const values: number[] = [];
  while (values.length < times) values.push(await measure());
  return median(values);
}

/** Seconds on the wall clock. */
export async function secondsFor(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}
