import { type Cubic, newCubic } from '../../plant-models/cubic.ts';
import type { EventKind, RunEvent } from '../base/run-event.ts';
import { formatValue } from '../base/units/quantity.ts';
import {
  type Explanation,
  type Scalar,
  Stretch,
  type Term,
  type Waveform,
  waveformOf,
} from './expression/term.ts';
import type { TermUnit } from './expression/term-unit.ts';

/** Times this close are one instant: 100 ms + 200 ms is not exactly 300 ms. */
const SAME_TIME = 1e-12;

/** A shoot-through is told only when it is over, so a window that it opens may have had its trip already. */
const MOST_HELD = 64;

export const seconds = (time: number): string => formatValue(time, 's', 6);

/** Takes in a window of a run, in order, and keeps only what its result needs. All values are SI. */
export interface Accumulator {
  /** Everything that it remembers, so that it can be saved. */
  state: Record<string, number | string | Float64Array>;
  /** The waveform over a stretch, at whose start the cubic has its origin. It may change the cubic. */
  add?(cubic: Cubic, stretch: Stretch): void;
  /** Seconds. Only this much at the end of the window counts. */
  tail?: number;
  event?(time: number, value: number): void;
  /** True once nothing later in the window can change the result. */
  decided?(): boolean;
  /** For the window so far. NaN if there is none, and `explain` then says why. */
  result(from: number, to: number): number;
  explain?(from: number, to: number): Explanation;
}

/** The run's start and end unless given. */
export interface Window {
  from?: Scalar;
  to?: Scalar;
}

export interface Tracking {
  accumulator: Accumulator;
  unit: TermUnit;
  logical?: boolean;
  /** What the accumulator is given: a waveform, or the events of one kind. */
  waveform?: Term;
  events?: EventKind;
  /** In place of the window that was written. */
  window?: Window;
}

/** Hands one accumulator the part of a run that lies in its window. */
export class Tracker {
  readonly state = {
    /** NaN until they are known, for they may be measures themselves. */
    from: NaN,
    to: NaN,
    /** A span that ends before this time, and brings no events, is of no concern. */
    idleUntil: 0,
    /** The latest event that can no longer be judged by a bound that is yet to be known. */
    lastEvent: -Infinity,
    /** Times and values of the events that came before the window's start was known. */
    held: new Float64Array(0),
    heldCount: 0,
    closed: 0,
    problem: '',
  };
  readonly accumulator: Accumulator;
  readonly events: EventKind | undefined;
  private readonly waveform: Waveform | undefined;
  private readonly tail: number;
  private readonly cubic = newCubic();
  private readonly stretch = new Stretch();

  /** `span` is always the run's latest. A `running` tracker has a value before its window closes: that of the window so far. */
  constructor(
    private readonly name: string,
    { accumulator, waveform, events }: Tracking,
    private readonly bounds: Required<Window>,
    private readonly span: Stretch,
    private readonly duration: number,
    private readonly running: boolean,
  ) {
    this.accumulator = accumulator;
    this.events = events;
    this.tail = running ? Infinity : (accumulator.tail ?? Infinity);
    if (events && bounds.from.form === 'measured') this.state.held = new Float64Array(2 * MOST_HELD);
    this.waveform = waveform && waveformOf(waveform);
  }

  /** Takes in the latest span. `events` are those up to its end that it has not been given yet. */
  advance(events: readonly RunEvent[]): void {
    const { state, span } = this;
    if (state.closed === 0 && Number.isNaN(state.from + state.to)) this.learnBounds();
    for (let i = 0; i < events.length; i++) if (events[i].kind === this.events) this.hear(events[i]);
    if (state.closed === 1 || state.problem !== '' || !(span.end >= this.firstOfConcern)) return;
    const isInstant = state.from === state.to;
    if (this.waveform) this.follow(this.waveform, isInstant);
    // A value at an instant is the one after any jump there, which only the next span has.
    const reached = isInstant && state.to !== this.duration ? span.end > state.to : span.end >= state.to;
    if (reached || this.accumulator.decided?.()) state.closed = 1;
    if (state.closed === 1) state.idleUntil = Infinity;
    else if (!this.waveform && state.to > 0) state.idleUntil = state.to;
  }

  value(): number {
    const { from, to, closed, problem } = this.state;
    const time = this.span.end;
    const hasValue = problem === '' && (closed === 1 || (this.running && time >= from));
    return hasValue ? this.accumulator.result(from, to < time ? to : time) : NaN;
  }

  explain(): Explanation {
    const { from, to, closed, problem } = this.state;
    const time = this.span.end;
    const fails = (reason: string): Explanation => ({ problem: `${this.name} ${reason}` });
    if (problem !== '') return fails(problem);
    if (closed === 0) {
      const unknown = [this.bounds.from, this.bounds.to].find((bound) => Number.isNaN(bound.value()));
      if (unknown) return unknown.explain();
      const needed = Math.max(this.bounds.from.value(), this.bounds.to.value());
      return fails(`needs the run up to ${seconds(needed)}, but it ended at ${seconds(time)}`);
    }
    const explanation = this.accumulator.explain?.(from, to < time ? to : time) ?? {};
    if (explanation.problem !== undefined) return fails(explanation.problem);
    return this.accumulator.decided ? explanation : { ...explanation, window: [from, to] };
  }

  private get firstOfConcern(): number {
    const { from, to } = this.state;
    return to - this.tail > from ? to - this.tail : from;
  }

  /** An end that is not known yet, and so NaN, lies ahead. */
  private hear({ time, value = 0 }: Pick<RunEvent, 'time' | 'value'>): void {
    const { state } = this;
    if (Number.isNaN(state.from)) return this.hold(time, value);
    state.lastEvent = Math.max(state.lastEvent, time);
    if (time >= state.from && !(time >= state.to)) this.accumulator.event?.(time, value);
  }

  private hold(time: number, value: number): void {
    const { state } = this;
    if (state.heldCount === MOST_HELD) {
      state.lastEvent = Math.max(state.lastEvent, state.held[0]);
      state.held.copyWithin(0, 2);
      state.heldCount--;
    }
    state.held.set([time, value], 2 * state.heldCount++);
  }

  private learnBounds(): void {
    const { state, bounds } = this;
    if (Number.isNaN(state.from)) state.from = this.learn(bounds.from);
    if (Number.isNaN(state.to)) state.to = this.learn(bounds.to);
    if (state.problem === '' && bounds.from !== bounds.to && state.from >= state.to) {
      state.problem = `has an empty window, from ${seconds(state.from)} to ${seconds(state.to)}`;
    }
    if (state.from <= state.to) state.idleUntil = this.firstOfConcern;
    if (Number.isNaN(state.from)) return;
    for (let i = 0; i < state.heldCount; i++)
      this.hear({ time: state.held[2 * i], value: state.held[2 * i + 1] });
    state.heldCount = 0;
  }

  private learn(bound: Scalar): number {
    const time = bound.value();
    if (this.events ? time <= this.state.lastEvent : time < this.span.start - SAME_TIME) {
      this.state.problem = `has a window bound at ${seconds(time)}, which had passed by the time it was known`;
    }
    return Math.abs(time - this.duration) <= SAME_TIME ? this.duration : time;
  }

  private follow(waveform: Waveform, isInstant: boolean): void {
    const { accumulator, cubic, stretch, state, span } = this;
    const last = span.end > state.to ? state.to : span.end;
    stretch.end = Math.max(span.start, this.firstOfConcern);
    if (stretch.end >= last && !isInstant) return;
    do {
      stretch.start = stretch.end;
      stretch.end = last;
      waveform(stretch, cubic);
      if (!Number.isFinite(cubic[0] + cubic[1] + cubic[2] + cubic[3])) return this.metNoValue();
      accumulator.add?.(cubic, stretch);
    } while (stretch.end < last);
  }

  private metNoValue(): void {
    if (this.accumulator.decided?.()) return;
    const causes = 'a division by zero, a negative root, or a measure that was not known by then';
    this.state.problem = `met no value at ${seconds(this.stretch.start)}: ${causes}`;
  }
}
