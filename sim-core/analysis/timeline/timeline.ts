import { InputError } from '../../base/input-error.ts';
import type { RunEvent } from '../../base/run-event.ts';
import { placeOf, type ScenarioEvent } from '../../scenario/scenario.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { EventLog } from './event-log.ts';
import { Follower } from './follower.ts';
import { History, type Edit } from './history.ts';
import { bucketWidthAt, Overview } from './overview.ts';

/** Seconds. The longest that a simulation runs before the timeline takes in what it did. */
export const LONGEST_SLICE = 0.02;

/** A run as far as it has come, with all that a `Reader` needs to answer questions about it. */
export interface Recording {
  readonly time: number;
  /** Rises with each rewind. */
  readonly epoch: number;
  /** The width of the overviews' buckets, in seconds. */
  readonly bucketWidth: number;
  readonly history: History;
  readonly overviews: ReadonlyMap<string, Overview>;
  /** The latest moments, exactly. */
  readonly recent?: Follower;
  /** Another simulation of the same scenario, at time 0. */
  createSimulation(): Simulation;
  /** Keeps these signals, and no others. What they did earlier is filled in when it is asked for. */
  track(names: readonly string[]): void;
}

function keepOverviews(overviews: Map<string, Overview>, names: readonly string[], length: number): void {
  for (const name of overviews.keys()) if (!names.includes(name)) overviews.delete(name);
  for (const name of names) if (!overviews.has(name)) overviews.set(name, new Overview());
  for (const overview of overviews.values()) overview.reach(length);
}

/** A run that can be looked back on and rewound, in bounded memory. */
export class Timeline implements Recording {
  readonly simulation: Simulation;
  readonly history = new History();
  readonly log = new EventLog();
  readonly overviews = new Map<string, Overview>();
  recent: Follower;
  epoch = 0;
  /** Edits that lie ahead. They are given just in time, so that earlier snapshots are free of them. */
  private ahead: Edit[];
  private fresh: RunEvent[] = [];
  private longest = 0;

  /** `edits` are replayed as it runs. */
  constructor(
    readonly createSimulation: () => Simulation,
    edits: readonly Edit[] = [],
  ) {
    this.simulation = createSimulation();
    const { controller, scenario } = this.simulation;
    if (typeof controller.save !== 'function' || typeof controller.restore !== 'function') {
      const reason = 'To be zoomed into and rewound, a controller needs the methods `save` and `restore`.';
      throw new InputError(reason, placeOf(scenario, 'board.mcu'));
    }
    this.simulation.observe({ probes: [], span: () => {}, event: (event) => this.fresh.push(event) });
    this.recent = new Follower(this.simulation, []);
    this.ahead = edits.toSorted((a, b) => a.at - b.at);
    this.catchUp();
  }

  get time(): number {
    return this.simulation.time;
  }

  get bucketWidth(): number {
    return bucketWidthAt(this.longest);
  }

  track(names: readonly string[]): void {
    this.recent.follow(names);
    keepOverviews(this.overviews, names, this.longest);
  }

  /** Runs one slice towards `limit`, and returns the events that it gave. A debugger's halt ends it early. */
  advance(limit: number): RunEvent[] {
    this.simulation.runUntil(Math.min(limit, this.time + LONGEST_SLICE));
    return this.catchUp();
  }

  /** Returns the event with the time that it was given. */
  apply(event: ScenarioEvent): Edit {
    const timed = this.simulation.apply(event);
    const edit = { ...timed, at: timed.at ?? this.time };
    this.history.edits.push(edit);
    return edit;
  }

  /** Goes back to `time`, and forgets the edits made for later. */
  rewind(time: number): void {
    const { simulation, bucketWidth } = this;
    const target = Math.max(0, Math.min(time, this.time));
    const edge = Math.floor(target / bucketWidth) * bucketWidth;
    const { snapshot, edits } = this.history.cut(target, edge);
    this.epoch++;
    this.recent.stop();
    simulation.restore(snapshot.state);
    this.recent = new Follower(simulation, [...this.overviews.keys()]);
    for (const overview of this.overviews.values()) overview.forgetFrom(edge);
    this.fresh = [];
    this.log.forgetAfter(snapshot.time);
    this.ahead = edits.toSorted((a, b) => a.at - b.at);
    this.catchUp();
    while (simulation.time < target) this.advance(target);
  }

  /** The run so far, which nothing that happens to this timeline changes. */
  hold(): Recording {
    const { time, bucketWidth, longest, createSimulation } = this;
    const overviews = new Map([...this.overviews].map(([name, overview]) => [name, overview.copy()]));
    const track = (names: readonly string[]): void => keepOverviews(overviews, names, longest);
    return { time, epoch: 0, bucketWidth, history: this.history.copy(), overviews, createSimulation, track };
  }

  private catchUp(): RunEvent[] {
    const { time, recent, fresh } = this;
    this.longest = Math.max(this.longest, time);
    for (const [name, overview] of this.overviews) {
      const tape = recent.tapes.get(name);
      overview.reach(this.longest);
      if (tape) overview.fill(tape, 0, time);
    }
    recent.trim();
    this.fresh = [];
    this.log.add(fresh, time);
    this.history.keep(this.simulation);
    while (this.ahead.length > 0 && this.ahead[0].at <= time + 2 * LONGEST_SLICE) {
      this.apply(this.ahead[0]);
      this.ahead.shift();
    }
    return fresh;
  }
}
