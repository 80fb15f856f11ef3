import type { Job } from '../../sim-core/analysis/timeline/replay.ts';

/** An answer, or the share of the work for it that is done. Asking the same again goes on with that work. */
export type Step<Result> =
  { done: true; result: Result } | { done: false; progress: number; result?: Result };

/** Short enough for the run and the page's other questions to have their turn. */
const TURN_MS = 30;

/** Holds one long job between turns. A different question abandons it. */
export class JobSlot {
  private key = '';
  private job?: Job<unknown>;

  step<Result>(question: unknown, start: () => Job<Result>): Step<Result> {
    const key = JSON.stringify(question);
    if (key !== this.key) this.job?.return(undefined);
    const job = ((key === this.key && this.job) || start()) as Job<Result>;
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
