import { Buckets } from './buckets.ts';
import { Coverage, type Interval } from './coverage.ts';
import type { Tape } from './tape.ts';

/**
 * Seconds: 244 µs, so that only windows under about 0.1 s need more. It is a power of two, so that bucket edges
 * are exact and stay edges when buckets are joined.
 */
const FINEST = 2 ** -12;
const FIRST_COUNT = 2 ** 12;
/** 2 MB for a signal. Past 32 s the buckets grow wider instead. */
const MOST_BUCKETS = 2 ** 17;
/** A second level, so that drawing a whole long run does not visit every bucket. */
const PER_GROUP = 16;

/** The width of an overview's buckets once a run is this long. */
export function bucketWidthAt(time: number): number {
  let width = FINEST;
  while (width * MOST_BUCKETS < time) width *= 2;
  return width;
}

/** One signal over a whole run, in bounded memory. Parts may be missing, and be filled in later. */
export class Overview {
  private fine = new Buckets(0, FINEST, FIRST_COUNT);
  private groups = new Buckets(0, FINEST * PER_GROUP, FIRST_COUNT / PER_GROUP);
  private readonly coverage = new Coverage();

  get width(): number {
    return this.fine.width;
  }

  gapsWithin(from: number, to: number): Interval[] {
    return this.coverage.gapsWithin(from, to);
  }

  copy(): Overview {
    const copy = new Overview();
    copy.fine = this.fine.copy();
    copy.groups = this.groups.copy();
    for (const [from, to] of this.coverage.known) copy.coverage.add(from, to);
    return copy;
  }

  /** Makes room for a run of this length. */
  reach(time: number): void {
    while (this.fine.end < time) {
      if (this.fine.count < MOST_BUCKETS) {
        this.fine = this.fine.copy(2 * this.fine.count);
        this.groups = this.groups.copy(2 * this.groups.count);
      } else {
        this.fine.joinPairs();
        this.groups.joinPairs();
      }
    }
  }

  /** Takes from the tape whatever is still missing between two times. */
  fill(tape: Tape, from: number, to: number): void {
    for (const [start, end] of this.gapsWithin(Math.max(from, tape.start), Math.min(to, tape.end))) {
      this.reach(end);
      this.fine.add(tape, start, end);
      this.coverage.add(start, end);
      this.regroup(start, end);
    }
  }

  /** `time` is a bucket's edge. */
  forgetFrom(time: number): void {
    this.fine.clear(time / this.width);
    this.regroup(time, this.fine.end);
    this.coverage.forgetFrom(time);
  }

  /** Adds what lies between two bucket edges to one bucket of `target`. */
  mergeInto(target: Buckets, index: number, from: number, to: number): void {
    const first = from / this.width;
    const end = to / this.width;
    const firstGroup = Math.ceil(first / PER_GROUP);
    const endGroup = Math.floor(end / PER_GROUP);
    if (firstGroup >= endGroup) return target.merge(index, this.fine, first, end);
    target.merge(index, this.fine, first, firstGroup * PER_GROUP);
    target.merge(index, this.groups, firstGroup, endGroup);
    target.merge(index, this.fine, endGroup * PER_GROUP, end);
  }

  /** About `columns` buckets around a window. Their edges do not move with it, so a rolling trace is steady. */
  columns(from: number, to: number, columns: number): Buckets {
    const wanted = (to - from) / columns;
    const grain = wanted > 2 * this.groups.width ? this.groups.width : this.width;
    const width = grain * Math.max(1, Math.round(wanted / grain));
    const first = Math.floor(from / width);
    const result = new Buckets(first * width, width, Math.ceil(to / width) - first);
    for (let i = 0; i < result.count; i++)
      this.mergeInto(result, i, (first + i) * width, (first + i + 1) * width);
    return result;
  }

  private regroup(from: number, to: number): void {
    const { groups } = this;
    const first = Math.floor(from / groups.width);
    const end = Math.min(groups.count, Math.ceil(to / groups.width));
    groups.clear(first, end);
    for (let i = first; i < end; i++) groups.merge(i, this.fine, i * PER_GROUP, (i + 1) * PER_GROUP);
  }
}
