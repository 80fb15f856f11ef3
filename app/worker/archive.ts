import { orUndefined } from '../../sim-core/base/input-error.ts';
import type { SignalSource } from '../../sim-core/base/observer.ts';
import { Reader } from '../../sim-core/analysis/timeline/reader.ts';
import type { Job } from '../../sim-core/analysis/timeline/replay.ts';
import type { Recording } from '../../sim-core/analysis/timeline/timeline.ts';

/** An answer, or the share of the work for it that is done. Asking the same again goes on with that work. */
export type Step<Result> =
  { done: true; result: Result } | { done: false; progress: number; result?: Result };

/** Short enough for the run and the page's other questions to have their turn. */
const TURN_MS = 30;

/** Holds one long job between turns, and the reader that it uses. A different question abandons it. */
class JobSlot {
  private key = '';
  private job?: Job<unknown>;

  constructor(readonly reader: Reader) {}

  step<Result>(question: unknown, start: (reader: Reader) => Job<Result>): Step<Result> {
    const key = JSON.stringify(question);
    if (key !== this.key) this.job?.return(undefined);
    const job = ((key === this.key && this.job) || start(this.reader)) as Job<Result>;
    this.job = undefined;
    const deadline = performance.now() + TURN_MS;
    for (;;) {
      const step = job.next();
      if (step.done) return { done: true, result: step.value };
      if (performance.now() < deadline) continue;
      [this.key, this.job] = [key, job];
      return { done: false, progress: step.value };
    }
  }
}

/** Each has its own reader, so that a long job for one view never holds up another. */
export type Purpose = 'window' | 'statistics' | 'analysis' | 'bridge' | 'trigger' | 'export' | 'verdict';

/** A recording with the means to question it for several views at once. */
export class Archive {
  private readonly slots = new Map<Purpose, JobSlot>();

  constructor(
    readonly recording: Recording,
    private readonly source: SignalSource,
    private readonly tracked = new Map<Purpose, readonly string[]>(),
  ) {
    for (const [purpose, names] of tracked) this.track(purpose, names);
  }

  /** An archive of another run, which tracks the signals that this one does. */
  successor(recording: Recording, source: SignalSource): Archive {
    return new Archive(recording, source, new Map(this.tracked));
  }

  /** The names that are signals of this run. Another run's firmware may have other variables. */
  known(names: readonly string[]): string[] {
    const { recording, source } = this;
    return names.filter((name) => recording.overviews.has(name) || orUndefined(() => source.probe(name)));
  }

  /** Returns those of the names that are now tracked. */
  track(purpose: Purpose, names: readonly string[]): string[] {
    this.tracked.set(purpose, names);
    this.recording.track(this.known([...new Set([...this.tracked.values()].flat())]));
    return this.known(names);
  }

  step<Result>(purpose: Purpose, question: unknown, start: (reader: Reader) => Job<Result>): Step<Result> {
    return this.slot(purpose).step([this.recording.epoch, question], start);
  }

  slot(purpose: Purpose): JobSlot {
    const slot = this.slots.get(purpose) ?? new JobSlot(new Reader(this.recording));
    this.slots.set(purpose, slot);
    return slot;
  }
}
