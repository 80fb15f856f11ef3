import { InputError } from '../base/input-error.ts';
import { WIDE_BAND } from '../measures/kinds/step-response.ts';
import { type LoadOptions, loadScenario } from '../scenario/load-scenario.ts';
import type { RawValue } from '../base/units/unit.ts';
import { runScenario } from '../session/session.ts';
import type { Plugin } from '../engine/plugin.ts';
import type { RunResult } from '../engine/run-result.ts';
import type { FileSource } from '../base/text/file-source.ts';

export type Settings = Record<string, RawValue>;

/** One run of a study: a scenario with some values changed. */
export interface Trial extends Omit<LoadOptions, 'controlled'> {
  file: string;
}

export type TrialResult = Pick<
  RunResult,
  'passed' | 'measures' | 'expectations' | 'peakPhaseCurrent' | 'peakLinkCurrent' | 'finalSpeed'
> & { trips: number; warnings: string[] };

/** An `error` is a mistake in the input; a `crash` is a fault of ours or of a plugin. */
export type Outcome = TrialResult | { failure: 'error' | 'crash'; message: string };

/** Runs trials side by side. */
export interface Pool {
  readonly size: number;
  run(trial: Trial): Promise<Outcome>;
}

export function withSettings(trial: Trial, set: Settings): Trial {
  return { ...trial, set: { ...trial.set, ...set } };
}

export function failureOf(error: unknown): Outcome {
  const message = error instanceof Error ? error.message : String(error);
  return { failure: error instanceof InputError ? 'error' : 'crash', message };
}

/** Never rejects: one bad run must not end the rest. */
export async function runTrial(
  trial: Trial,
  files: FileSource,
  plugins: readonly Plugin[] = [],
): Promise<Outcome> {
  try {
    const scenario = await loadScenario(trial.file, files, trial);
    const result = await runScenario(scenario, { plugins });
    const { passed, measures, expectations, peakPhaseCurrent, peakLinkCurrent, finalSpeed } = result;
    // A band that swallows the step makes every row look settled.
    const warned = result.events.filter(({ kind, code }) => kind === 'warning' || code === WIDE_BAND);
    // By the key alone, since a row must not hold a path. `check` gives the words.
    const doubted = scenario.warnings
      .flatMap((doubt) => /: (motor[\w.]*): /.exec(doubt)?.[1] ?? [])
      .map((key) => `doubtful ${key}`);
    return {
      ...{ passed, measures, expectations, peakPhaseCurrent, peakLinkCurrent, finalSpeed },
      trips: result.eventCounts.trip,
      warnings: [...new Set([...doubted, ...warned.map(({ code, message }) => code ?? message)])],
    };
  } catch (error) {
    return failureOf(error);
  }
}

/** Jobs are taken only as workers become free, so a long study holds no queue. */
export async function forEachOn<Job>(
  pool: Pool,
  jobs: Iterable<Job>,
  work: (job: Job) => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  const waiting = jobs[Symbol.iterator]();
  let broken = false;
  async function lane(): Promise<void> {
    for (let next = waiting.next(); !next.done && !broken; next = waiting.next()) {
      signal?.throwIfAborted();
      await work(next.value).catch((error: unknown) => {
        broken = true;
        throw error;
      });
    }
  }
  // Twice the pool's size, so that a worker has its next job in hand.
  await Promise.all(Array.from({ length: 2 * pool.size }, lane));
}
