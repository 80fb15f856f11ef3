import { newCubic } from '../../plant-models/cubic.ts';
import type { EventKind, RunEvent } from '../run-event.ts';
import { formatValue } from '../units/quantity.ts';
import { waveOf, type Explanation, type Scalar, type Wave } from './expression/term.ts';
import type { Accumulator, Tracking } from './measure.ts';

/** Times this close are one instant: 100 ms + 200 ms is not exactly 300 ms. */
const SAME_TIME = 1e-12;

export const seconds = (time: number): string => formatValue(time, 's', 6);

export interface Bounds {
  from: Scalar;
  to: Scalar;
}

/** Hands one accumulator the part of a run that lies in its window. */
export class Tracker {
  readonly state = {
    /** NaN until they are known, for they may be measures themselves. */
    from: NaN,
    to: NaN,
    /** How far the run has come. */
    time: 0,
    lastEvent: -Infinity,
    closed: 0,
    problem: '',
  };
  readonly accumulator: Accumulator;
  readonly events: EventKind | undefined;
  private readonly wave: Wave | undefined;
  private readonly cubic = newCubic();

  /** A `running` tracker has a value before its window closes: that of the window so far. */
  constructor(
    private readonly name: string,
    { accumulator, wave, events }: Tracking,
    private readonly bounds: Bounds,
    private readonly duration: number,
    private readonly running: boolean,
  ) {
    this.accumulator = accumulator;
    this.events = events;
    this.wave = wave && waveOf(wave);
  }

  /** `events` are those up to `end` that it has not been given yet. */
  advance(start: number, end: number, events: readonly RunEvent[]): void {
    const { state } = this;
    if (state.closed === 1 && events.length === 0) return;
    if (Number.isNaN(state.from + state.to)) this.learnBounds(start);
    state.time = end;
    if (state.problem !== '') return;
    // An end that is not known yet lies ahead.
    const to = Number.isNaN(state.to) ? Infinity : state.to;
    for (let i = 0; i < events.length; i++) {
      const { kind, time } = events[i];
      if (kind !== this.events) continue;
      state.lastEvent = Math.max(state.lastEvent, time);
      if (time >= state.from && time < to) this.accumulator.event?.(events[i]);
    }
    if (state.closed === 1 || !(end >= state.from)) return;
    const first = Math.max(start, state.from);
    const last = Math.min(end, to);
    const isInstant = state.from === to;
    if (this.wave && (first < last || isInstant)) this.follow(this.wave, first, last);
    // A value at an instant is the one after any jump there, which only the next span has.
    const reached = isInstant && to !== this.duration ? end > to : end >= to;
    if (reached || this.accumulator.decided?.()) state.closed = 1;
  }

  value(): number {
    const { from, to, time, closed, problem } = this.state;
    const hasValue = problem === '' && (closed === 1 || (this.running && time >= from));
    return hasValue ? this.accumulator.result(from, to < time ? to : time) : NaN;
  }

  explain(): Explanation {
    const { from, to, time, closed, problem } = this.state;
    const fails = (reason: string): Explanation => ({ problem: `${this.name} ${reason}` });
    if (problem !== '') return fails(problem);
    if (closed === 0) {
      const unknown = [this.bounds.from, this.bounds.to].find((bound) => Number.isNaN(bound.value()));
      if (unknown) return unknown.explain();
      const needed = Math.max(this.bounds.from.value(), this.bounds.to.value());
      return fails(`needs the run up to ${seconds(needed)}, but it ended at ${seconds(time)}`);
    }
    const explanation = this.accumulator.explain?.(from, to < time ? to : time) ?? {};
    return explanation.problem === undefined ? explanation : fails(explanation.problem);
  }

  private learnBounds(now: number): void {
    const { state, bounds } = this;
    if (Number.isNaN(state.from)) state.from = this.learn(bounds.from, now);
    if (Number.isNaN(state.to)) state.to = this.learn(bounds.to, now);
    if (state.problem === '' && bounds.from !== bounds.to && state.from >= state.to) {
      state.problem = `has an empty window, from ${seconds(state.from)} to ${seconds(state.to)}`;
    }
  }

  private learn(bound: Scalar, now: number): number {
    const time = bound.value();
    if (this.events ? time <= this.state.lastEvent : time < now - SAME_TIME) {
      this.state.problem = `has a window bound at ${seconds(time)}, which had passed by the time it was known`;
    }
    return Math.abs(time - this.duration) <= SAME_TIME ? this.duration : time;
  }

  private follow(wave: Wave, first: number, last: number): void {
    const { accumulator, cubic } = this;
    let time = first;
    do {
      const until = wave(time, last, cubic);
      if (!Number.isFinite(cubic[0] + cubic[1] + cubic[2] + cubic[3])) {
        const causes = 'a division by zero, a negative root, or a measure that was not known by then';
        if (!accumulator.decided?.()) this.state.problem = `met no value at ${seconds(time)}: ${causes}`;
        return;
      }
      accumulator.piece?.(cubic, time, until - time);
      time = until;
    } while (time < last);
  }
}
