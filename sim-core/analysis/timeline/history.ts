import type { ScenarioEvent } from '../../scenario/scenario.ts';
import type { Simulation } from '../../engine/simulation.ts';

/** Something done by hand. */
export type Edit = ScenarioEvent & { at: number };

export interface Snapshot {
  time: number;
  /** How many of the history's edits the simulation had been given. */
  edits: number;
  state: ReturnType<Simulation['save']>;
}

/** Seconds. */
const FIRST_SPACING = 2 ** -4;
/** A minute then has a snapshot each 62 ms. */
const MOST_SNAPSHOTS = 1024;

/** What it takes to be at any moment of a run again: snapshots, and the edits made between them. */
export class History {
  /** In the order in which the simulation was given them. */
  edits: Edit[] = [];
  private snapshots: Snapshot[] = [];
  private spacing = FIRST_SPACING;

  /** Snapshots never change, so the copy shares them. */
  copy(): History {
    return Object.assign(new History(), this, { edits: [...this.edits], snapshots: [...this.snapshots] });
  }

  /** Takes a snapshot if one is due. When there are too many, about every second one goes. */
  keep(simulation: Simulation): void {
    const slot = (time: number): number => Math.floor(time / this.spacing);
    const last = this.snapshots.at(-1);
    if (last && slot(last.time) === slot(simulation.time)) return;
    this.snapshots.push({ time: simulation.time, edits: this.edits.length, state: simulation.save() });
    while (this.snapshots.length > MOST_SNAPSHOTS) {
      this.spacing *= 2;
      this.snapshots = this.snapshots.filter(
        ({ time }, i, all) => i === 0 || slot(time) > slot(all[i - 1].time),
      );
    }
  }

  before(time: number): Snapshot {
    return this.snapshots.findLast((snapshot) => snapshot.time <= time) ?? this.snapshots[0];
  }

  /**
   * Forgets the edits after `time`, and returns the last snapshot not later than `latest` that knows none of
   * them. The edits that it lacks are taken out of the history and returned, to be given again.
   */
  cut(time: number, latest: number): { snapshot: Snapshot; edits: Edit[] } {
    const firstLost = this.edits.findIndex(({ at }) => at > time);
    const known = firstLost < 0 ? Infinity : firstLost;
    this.snapshots = this.snapshots.filter(
      (each, i) => i === 0 || (each.time <= latest && each.edits <= known),
    );
    const snapshot = this.before(latest);
    const edits = this.edits.splice(snapshot.edits).filter(({ at }) => at <= time);
    return { snapshot, edits };
  }
}
