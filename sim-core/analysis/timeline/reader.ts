import type { SignalInfo } from '../../base/observer.ts';
import { USUAL_POLL } from '../../engine/observers.ts';
import { Buckets } from './buckets.ts';
import { Follower, type Marks } from './follower.ts';
import type { Overview } from './overview.ts';
import { Replay, type Job } from './replay.ts';
import type { Recording } from './timeline.ts';
import { bandOf, isSparse, traceFrom, type Trace } from './trace.ts';

/** Signals between two times, in seconds. The timeline must be tracking them. */
export interface Stretch {
  names: readonly string[];
  from: number;
  to: number;
}

export interface WindowRequest extends Stretch {
  columns: number;
  /** True if a narrow window need not be simulated again, because it is about to move on. */
  passing?: boolean;
}

export interface WindowData {
  traces: Record<string, Trace>;
  /** Only where the window was narrow enough to be read exactly. */
  marks?: Marks;
}

export interface Statistics {
  /** The values at the two ends. */
  first: number;
  last: number;
  min: number;
  max: number;
  mean: number;
  rms: number;
}

/** Seconds recorded on both sides of a narrow window, at most, so that a small pan needs no new simulation. */
const MARGIN = 2e-3;
/** Seconds: less than any bus cycle. */
const FINEST_POLL = 100e-9;

/** Registers and analog pins announce no changes, so they are as fine as the looks that are taken at them. */
const isPolled = ({ kind, group }: SignalInfo): boolean => kind === 'stepped' && group !== 'firmware';

/** Answers questions about a timeline's past. It does one job at a time; a new one abandons the one before. */
export class Reader {
  readonly replay: Replay;
  /** The tapes of the last window that was simulated again. */
  private cache?: { follower: Follower; version: string };

  constructor(private readonly timeline: Recording) {
    this.replay = new Replay(timeline);
  }

  /** The window from what is at hand: never wrong, but perhaps coarse or with gaps. */
  glance({ names, from, to, columns }: WindowRequest): WindowData {
    const [start, end] = this.clip(from, to);
    const traces: Record<string, Trace> = {};
    if (start >= end) return { traces };
    const { recent } = this.timeline;
    // The tapes cost little, so they are preferred until the overview is as fine as the columns.
    const wide = this.isWide(from, to, 2 * columns);
    for (const name of names) {
      const used = Math.ceil((columns * (end - start)) / (to - from));
      const tape = recent?.tapes.get(name);
      traces[name] =
        tape?.covers(start, end) && (!wide || isSparse(tape, start, end, used))
          ? traceFrom(tape, start, end, used)
          : bandOf(this.overviewOf(name).columns(start, end, used), start, end);
    }
    return { traces, marks: wide ? undefined : recent?.marksWithin(start, end) };
  }

  /** The window in full detail. */
  *window(request: WindowRequest): Job<WindowData> {
    const { names, from, to } = request;
    const [start, end] = this.clip(from, to);
    if (start >= end) return { traces: {} };
    if (request.passing || this.isWide(from, to, request.columns)) {
      yield* this.fillIn({ names, from: start, to: end });
      return this.glance(request);
    }
    const columns = Math.ceil((request.columns * (end - start)) / (to - from));
    const polled = names.some((name) => isPolled(this.replay.simulation.probe(name)));
    const poll = polled ? Math.max(FINEST_POLL, Math.min(USUAL_POLL, (end - start) / columns)) : USUAL_POLL;
    const { buckets, follower } = yield* this.exactly({ names, from: start, to: end }, columns, poll);
    const traces: Record<string, Trace> = {};
    for (const [i, name] of names.entries()) {
      const tape = follower.tapes.get(name);
      traces[name] = tape?.covers(start, end)
        ? traceFrom(tape, start, end, columns, buckets[i])
        : bandOf(buckets[i], start, end);
    }
    return { traces, marks: follower.marksWithin(start, end) };
  }

  /** The mean of each signal over each of `count` equal steps. The stretch must lie within the run. */
  *means(stretch: Stretch, count: number): Job<Float32Array[]> {
    const { buckets } = yield* this.exactly(stretch, count);
    return buckets.map(({ sum, width }) => sum.map((integral) => integral / width));
  }

  /** Like `means`, but a wide stretch comes from the overview, in about `count` steps that lie within it. */
  *roughMeans(stretch: Stretch, count: number): Job<Float32Array[]> {
    const { names, from, to } = stretch;
    if (!this.isWide(from, to, count)) return yield* this.means(stretch, count);
    yield* this.fillIn(stretch);
    return names.map((name) => {
      const { sum, width } = this.overviewOf(name).columns(from, to, count);
      return sum.slice(1, -1).map((integral) => integral / width);
    });
  }

  /** From the true waveforms, however long the stretch. It must lie within the run. */
  *statistics({ names, from, to }: Stretch): Job<Statistics[]> {
    const width = this.timeline.bucketWidth;
    const headEnd = Math.min(to, (Math.floor(from / width) + 1) * width);
    const tailStart = Math.max(headEnd, (Math.ceil(to / width) - 1) * width);
    const valuesAt = ({ tapes }: Follower, time: number): number[] =>
      names.map((name) => tapes.get(name)?.valueAt(time) ?? NaN);

    yield* this.fillIn({ names, from: headEnd, to: tailStart });
    const totals = names.map(() => new Buckets(from, to - from, 1));
    // The run may have doubled the buckets' width meanwhile.
    if (width !== this.timeline.bucketWidth) return yield* this.statistics({ names, from, to });
    if (headEnd < tailStart) {
      names.forEach((name, i) => this.overviewOf(name).mergeInto(totals[i], 0, headEnd, tailStart));
    }
    const head = yield* this.exactly({ names, from, to: headEnd }, 1);
    const first = valuesAt(head.follower, from);
    const tail = yield* this.exactly({ names, from: tailStart, to }, 1);
    const last = valuesAt(tail.follower, to);
    return totals.map((total, i) => {
      total.merge(0, head.buckets[i], 0, 1);
      total.merge(0, tail.buckets[i], 0, 1);
      const [mean, rms] = [total.sum[0] / (to - from), Math.sqrt(total.squares[0] / (to - from))];
      return { first: first[i], last: last[i], min: total.min[0], max: total.max[0], mean, rms };
    });
  }

  /** Tapes may reach a little past the run, so an edit makes them stale just as a rewind does. */
  private get version(): string {
    return `${this.timeline.epoch} ${this.timeline.history.edits.length}`;
  }

  private clip(from: number, to: number): [number, number] {
    return [Math.max(0, from), Math.min(this.timeline.time, to)];
  }

  /** True if the overview has a bucket for every second column. */
  private isWide(from: number, to: number, columns: number): boolean {
    return (to - from) / this.timeline.bucketWidth >= columns / 2;
  }

  private overviewOf(name: string): Overview {
    const overview = this.timeline.overviews.get(name);
    if (!overview) throw new Error(`${name} is not being tracked`);
    return overview;
  }

  /** Simulates whatever the overviews lack: the time before a signal was picked. */
  private *fillIn({ names, from, to }: Stretch): Job<void> {
    // Whole columns are drawn, and those at the ends reach a little outside the window.
    const slack = (to - from) / 100;
    const [first, last] = this.clip(from - slack, to + slack);
    const gaps = names.map((name) => this.overviewOf(name).gapsWithin(first, last));
    const lacking = names.filter((_, i) => gaps[i].length > 0);
    if (lacking.length === 0) return;
    const start = Math.min(...gaps.flat().map(([gapStart]) => gapStart));
    const end = Math.max(...gaps.flat().map(([, gapEnd]) => gapEnd));
    yield* this.record({ names: lacking, from: start, to: end }, USUAL_POLL, (follower) => {
      for (const [name, tape] of follower.tapes) this.overviewOf(name).fill(tape, start, end);
    });
  }

  /** Buckets made from the exact waveforms, and the tapes that hold at least the end of them. */
  private *exactly(
    { names, from, to }: Stretch,
    count: number,
    poll = USUAL_POLL,
  ): Job<{ buckets: Buckets[]; follower: Follower }> {
    const buckets = names.map(() => new Buckets(from, (to - from) / count, count));
    const take = ({ tapes }: Follower, start: number, end: number): void =>
      names.forEach((name, i) => {
        const tape = tapes.get(name);
        if (tape) buckets[i].add(tape, Math.max(from, start), Math.min(to, end));
      });
    const cached = this.cache?.version === this.version ? this.cache.follower : undefined;
    let follower = [this.timeline.recent, cached].find(
      (each) => each && each.pollEvery <= 2 * poll && each.covers(names, from, to),
    );
    if (follower) take(follower, from, to);
    else {
      const margin = poll < USUAL_POLL ? to - from : MARGIN;
      const [start, end] = this.clip(from - margin, to + margin);
      follower = yield* this.record({ names, from: start, to: end }, poll, take);
    }
    return { buckets, follower };
  }

  /** Simulates a stretch again, and calls `took` with each part of it while that is on the tapes. */
  private *record(
    { names, from, to }: Stretch,
    poll: number,
    took: (follower: Follower, start: number, end: number) => void,
  ): Job<Follower> {
    const { replay } = this;
    this.cache?.follower.stop();
    this.cache = undefined;
    yield* replay.seekBefore(from);
    const follower = new Follower(replay.simulation, names, poll);
    this.cache = { follower, version: this.version };
    for (let start = replay.simulation.time; start < to; start = replay.simulation.time) {
      if (start > from) yield (start - from) / (to - from);
      follower.trim();
      replay.step(to);
      took(follower, start, replay.simulation.time);
    }
    return follower;
  }
}
