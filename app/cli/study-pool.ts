import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import type { FileRecord } from '../../sim-core/studies/recorded-files.ts';
import { failureOf, type Outcome, type Pool } from '../../sim-core/studies/trial.ts';
import type { StudyOptions } from './options.ts';
import type { WorkerSetup } from './study-worker.ts';

/**
 * MiB. A run needs a small part of this. Left to itself, V8 lets each worker's garbage grow for thousands of
 * runs; and a plugin that leaks ends one row instead of the sweep.
 */
const HEAP = { maxYoungGenerationSizeMb: 16, maxOldGenerationSizeMb: 1024 };

/** Gives `work` a pool of no more workers than there are `jobs`, and ends the pool afterwards. */
export async function withPool<T>(
  record: FileRecord,
  { plugin = [], workers = availableParallelism() }: StudyOptions,
  jobs: number,
  work: (pool: Pool) => Promise<T>,
): Promise<T> {
  const size = Math.max(1, Math.min(workers, jobs));
  const piscina = new Piscina({
    filename: new URL('./study-worker.js', import.meta.url).href,
    workerData: { record, plugins: plugin } satisfies WorkerSetup,
    minThreads: size,
    maxThreads: size,
    resourceLimits: HEAP,
    // Its histograms would grow with every run.
    recordTiming: false,
  });
  // A worker that dies between two runs is replaced, and no row is the worse for it.
  piscina.on('error', () => {});
  try {
    return await work({ size, run: (trial) => (piscina.run(trial) as Promise<Outcome>).catch(failureOf) });
  } finally {
    await piscina.destroy();
  }
}
