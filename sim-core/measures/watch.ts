import type { RunEvent } from '../run-event.ts';
import type { Observer, Probe } from '../simulation/observer.ts';
import type { Accumulator } from './measure.ts';
import type { Tracker } from './tracker.ts';

type State = Accumulator['state'];

export interface WatchState {
  parts: State[];
  waiting: RunEvent[];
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
export class Watch implements Observer {
  readonly probes: Probe[] = [];
  /** A measure stands after those that it uses, so it hears of them within the same span. */
  private readonly trackers: Tracker[] = [];
  private readonly parts: State[] = [];
  /** Events wait for the span that holds them, since a window may open in it. */
  private waiting: RunEvent[] = [];
  private time = 0;

  get isEmpty(): boolean {
    return this.trackers.length === 0;
  }

  add(tracker: Tracker): void {
    this.trackers.push(tracker);
    this.parts.push(tracker.state, tracker.accumulator.state);
  }

  span(start: number, end: number): void {
    const due = this.waiting.length === 0 ? NO_EVENTS : this.takeEvents(end);
    for (let i = 0; i < this.trackers.length; i++) this.trackers[i].advance(start, end, due);
    this.time = end;
  }

  event(event: RunEvent): void {
    if (this.trackers.some(({ events }) => events === event.kind)) this.waiting.push(event);
  }

  /** Takes in events that came after the last span: a shoot-through is told only once it is over. */
  flush(): void {
    const due = this.takeEvents(this.time);
    for (const tracker of this.trackers) if (tracker.events) tracker.advance(this.time, this.time, due);
  }

  /** `into` is an earlier state to write over, which saves making a new one. */
  save(into?: WatchState): WatchState {
    if (!into) return structuredClone({ parts: this.parts, waiting: this.waiting });
    for (let i = 0; i < this.parts.length; i++) copyState(this.parts[i], into.parts[i]);
    into.waiting = this.waiting.slice();
    return into;
  }

  restore({ parts, waiting }: WatchState): void {
    for (let i = 0; i < parts.length; i++) copyState(parts[i], this.parts[i]);
    this.waiting = waiting.slice();
  }

  private takeEvents(until: number): RunEvent[] {
    const due = this.waiting.filter(({ time }) => time <= until);
    this.waiting = this.waiting.filter(({ time }) => time > until);
    return due;
  }
}
