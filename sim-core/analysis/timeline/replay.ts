import type { Simulation } from '../../engine/simulation.ts';
import type { Edit } from './history.ts';
import type { Recording } from './timeline.ts';

/** Work that may take long. Between steps it yields the share that is done, 0 to 1. */
export type Job<Result> = Generator<number, Result>;

/** Seconds simulated in one step: some milliseconds of work. */
const STEP = 0.01;
/** Seconds: more than a controller ever runs past the time asked for. */
const OVERRUN = 1e-3;

/** A second simulation that goes over a recording's past again. The run itself is never touched. */
export class Replay {
  private made?: Simulation;
  /** The recording's epoch when the simulation was last restored. */
  private epoch = NaN;
  private given = new Set<Edit>();
  private ahead: Edit[] = [];

  constructor(private readonly recording: Recording) {}

  get simulation(): Simulation {
    return (this.made ??= this.recording.createSimulation());
  }

  /** Goes to just before `moment`: from where it stands if that is on the way, or else from a snapshot. */
  *seekBefore(moment: number): Job<void> {
    const time = Math.max(0, moment - OVERRUN);
    const { simulation } = this;
    const { history, epoch } = this.recording;
    const snapshot = history.before(time);
    const now = simulation.time;
    const missedAnEdit = history.edits.some((edit) => edit.at < now && !this.given.has(edit));
    if (epoch !== this.epoch || now < snapshot.time || now > time || missedAnEdit) {
      simulation.restore(snapshot.state);
      this.epoch = epoch;
      this.given = new Set(history.edits.slice(0, snapshot.edits));
    }
    this.ahead = history.edits.filter((edit) => !this.given.has(edit)).sort((a, b) => a.at - b.at);
    while (simulation.time < time) {
      this.step(time);
      yield 0;
    }
  }

  /** Takes one step towards `limit`, which the run must have passed by the time of the last seek. */
  step(limit: number): void {
    const { simulation } = this;
    const end = Math.min(limit, simulation.time + STEP);
    const due = this.ahead.findIndex(({ at }) => at > end + OVERRUN);
    for (const edit of this.ahead.splice(0, due < 0 ? Infinity : due)) {
      simulation.apply(edit);
      this.given.add(edit);
    }
    simulation.runUntil(end);
  }

  /** Steps all the way to `limit`. */
  *runUntil(limit: number): Job<void> {
    const start = this.simulation.time;
    while (this.simulation.time < limit) {
      this.step(limit);
      yield (this.simulation.time - start) / (limit - start);
    }
  }
}
