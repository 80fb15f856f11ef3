import type { RunEvent } from '../base/run-event.ts';
import type { Observer, Probe } from '../base/observer.ts';
import type { Savable } from '../base/state.ts';
import { Stretch } from './expression/term.ts';
import type { Accumulator, Tracker } from './tracker.ts';

type State = Accumulator['state'];

export interface WatchState {
  parts: State[];
  waiting: RunEvent[];
  time: number;
}

const NO_EVENTS: readonly RunEvent[] = [];

function copyState(from: State, to: State): void {
  for (const key in from) {
    const value = from[key];
    if (value instanceof Float64Array) (to[key] as Float64Array).set(value);
    else to[key] = value;
  }
}

/** The one observer behind all of an expression's or a scenario's measures. */
export class Watch implements Observer, Savable {
  readonly probes: Probe[] = [];
  readonly latest = Object.assign(new Stretch(), { start: 0, end: 0 });
  /** See Call.note. */
  readonly notes: (() => RunEvent | undefined)[] = [];
  quietUntil = 0;
  /** A measure stands after those that it uses, so it hears of them within the same span. */
  private readonly trackers: Tracker[] = [];
  private readonly parts: State[] = [];
  /** Events wait for the span that holds them, since a window may open in it. */
  private waiting: RunEvent[] = [];

  get isEmpty(): boolean {
    return this.trackers.length === 0;
  }

  add(tracker: Tracker): void {
    this.trackers.push(tracker);
    this.parts.push(tracker.state, tracker.accumulator.state);
  }

  span(start: number, end: number): void {
    const due = this.waiting.length === 0 ? NO_EVENTS : this.takeEvents(end);
    const { trackers, latest } = this;
    latest.start = start;
    latest.end = end;
    let quietUntil = this.waiting.length === 0 ? Infinity : 0;
    for (let i = 0; i < trackers.length; i++) {
      const { state } = trackers[i];
      if (end >= state.idleUntil || due.length > 0) trackers[i].advance(due);
      if (state.idleUntil < quietUntil) quietUntil = state.idleUntil;
    }
    this.quietUntil = quietUntil;
  }

  event(event: RunEvent): void {
    if (this.trackers.some(({ events }) => events === event.kind)) this.waiting.push(event);
  }

  /** Takes in events that came after the last span: a shoot-through is told only once it is over. */
  flush(): void {
    const due = this.takeEvents(this.latest.end);
    for (const tracker of this.trackers) if (tracker.events) tracker.advance(due);
  }

  /** `into` is an earlier state to write over, since a `when` condition saves and restores on every step. */
  save(into?: WatchState): WatchState {
    if (!into) return structuredClone({ parts: this.parts, waiting: this.waiting, time: this.latest.end });
    for (let i = 0; i < this.parts.length; i++) copyState(this.parts[i], into.parts[i]);
    into.waiting = this.waiting.slice();
    into.time = this.latest.end;
    return into;
  }

  restore({ parts, waiting, time }: WatchState): void {
    for (let i = 0; i < parts.length; i++) copyState(parts[i], this.parts[i]);
    this.waiting = waiting.slice();
    this.latest.start = this.latest.end = time;
  }

  private takeEvents(until: number): RunEvent[] {
    const due = this.waiting.filter(({ time }) => time <= until);
    this.waiting = this.waiting.filter(({ time }) => time > until);
    return due;
  }
}
