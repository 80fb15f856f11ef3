import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** One line of the benchmark. */
export interface Figure {
  name: string;
  value: number;
  unit: string;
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

/** The median of each one's results. They take turns, so that a busy spell of the machine falls on all. */
export async function mediansInTurns(
  rounds: number,
  ...measures: (() => number | Promise<number>)[]
): Promise<number[]> {
  const values = measures.map((): number[] => []);
  for (let round = 0; round < rounds; round++)
    for (const [place, measure] of measures.entries()) values[place].push(await measure());
  return values.map(median);
}

/** Seconds on the wall clock. */
export async function secondsFor(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** The folder is removed afterwards. */
export async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'dyno08-bench-'));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
