import { newCubic } from '../../../plant-models/cubic.ts';
import type { RunEvent } from '../../base/run-event.ts';
import type { Observer, Probe } from '../../base/observer.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { Tape } from './tape.ts';
import { USUAL_POLL } from '../../engine/observers.ts';

/** An instant at which an ADC held a pin's voltage. */
export interface Sampling {
  time: number;
  pin: string;
}

export interface Marks {
  events: RunEvent[];
  samplings: Sampling[];
}

const MOST_MARKS = 20_000;

/** Records signals on tapes, and what happened meanwhile, from where a simulation stands. */
export class Follower {
  readonly tapes = new Map<string, Tape>();
  private readonly events: RunEvent[] = [];
  /** Two lists, because an object for each conversion would keep the garbage collector busy. */
  private readonly sampledAt: number[] = [];
  private readonly sampledPins: string[] = [];
  /** The marks are complete from this time on. */
  private marksStart: number;
  private leaveTapes: (() => void)[] = [];
  private readonly leaveMarks: () => void;

  constructor(
    private readonly simulation: Simulation,
    names: readonly string[],
    readonly pollEvery = USUAL_POLL,
  ) {
    this.marksStart = simulation.time;
    this.leaveMarks = simulation.observe({
      probes: [],
      span: () => {},
      event: (event) => this.events.push(event),
      sampled: (pin, time) => {
        this.sampledAt.push(time);
        this.sampledPins.push(pin);
      },
    });
    this.follow(names);
  }

  /** Changes the signals. Those that stay keep their tapes. */
  follow(names: readonly string[]): void {
    if (names.length === this.tapes.size && names.every((name) => this.tapes.has(name))) return;
    const probes = names.map((name) => this.simulation.probe(name));
    for (const name of this.tapes.keys()) if (!names.includes(name)) this.tapes.delete(name);
    // The plant's signals share their steps. Each of the others changes on its own, and far less often.
    const analog = probes.filter(({ kind }) => kind === 'analog');
    const groups = [analog, ...probes.filter((probe) => !analog.includes(probe)).map((probe) => [probe])];
    for (const leave of this.leaveTapes) leave();
    this.leaveTapes = groups.map((group) => this.simulation.observe(this.recorderOf(group)));
  }

  stop(): void {
    for (const leave of [this.leaveMarks, ...this.leaveTapes.splice(0)]) leave();
  }

  covers(names: readonly string[], from: number, to: number): boolean {
    return names.every((name) => this.tapes.get(name)?.covers(from, to));
  }

  marksWithin(from: number, to: number): Marks | undefined {
    if (from < this.marksStart) return undefined;
    const inside = (time: number): boolean => time >= from && time <= to;
    const samplings: Sampling[] = [];
    this.sampledAt.forEach((time, i) => inside(time) && samplings.push({ time, pin: this.sampledPins[i] }));
    return { events: this.events.filter(({ time }) => inside(time)), samplings };
  }

  /** Bounds the memory in use, at the cost of the oldest data. */
  trim(): void {
    const { events, sampledAt, sampledPins } = this;
    for (const tape of this.tapes.values()) tape.trim();
    for (const list of [events, sampledAt, sampledPins]) {
      if (list.length <= MOST_MARKS) continue;
      list.splice(0, list.length - MOST_MARKS / 2);
      this.marksStart = Math.max(this.marksStart, list === events ? events[0].time : sampledAt[0]);
    }
  }

  private recorderOf(probes: readonly Probe[]): Observer {
    const tapes = probes.map(({ name }) => this.tapes.get(name) ?? new Tape());
    const cubic = newCubic();
    probes.forEach(({ name }, i) => this.tapes.set(name, tapes[i]));
    return {
      probes,
      live: true,
      pollEvery: this.pollEvery,
      span(start, end) {
        for (let i = 0; i < probes.length; i++) {
          probes[i].cubicFrom(start, cubic);
          tapes[i].append(start, end, cubic);
        }
      },
    };
  }
}
