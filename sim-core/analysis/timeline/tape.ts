import { cubicAt, newCubic, shiftCubic, type Cubic } from '../../../plant-models/cubic.ts';

/** A segment is its start time and its cubic. */
export const STRIDE = 5;
/** `trim` keeps between half of this many segments and all of them: some tenths of a second of PWM. */
const MOST_SEGMENTS = 48_000;

const scratch = newCubic();

/** The latest stretch of one signal, exactly: cubics that join end to end. */
export class Tape {
  segments = new Float64Array(256 * STRIDE);
  count = 0;
  end = -Infinity;

  get start(): number {
    return this.count > 0 ? this.segments[0] : Infinity;
  }

  covers(from: number, to: number): boolean {
    return this.start <= from && to <= this.end;
  }

  /** `c` has its origin at `start`, which is where the segment before ended. */
  append(start: number, end: number, c: Cubic): void {
    let { segments } = this;
    const at = this.count * STRIDE;
    this.end = end;
    const flat = c[1] === 0 && c[2] === 0 && c[3] === 0;
    if (flat && at > 0 && segments[at - 4] === c[0]) {
      if (segments[at - 3] === 0 && segments[at - 2] === 0 && segments[at - 1] === 0) return;
    }
    if (at === segments.length) {
      segments = new Float64Array(2 * at);
      segments.set(this.segments);
      this.segments = segments;
    }
    segments[at] = start;
    segments[at + 1] = c[0];
    segments[at + 2] = c[1];
    segments[at + 3] = c[2];
    segments[at + 4] = c[3];
    this.count++;
  }

  /** Forgets the oldest segments if there are too many. */
  trim(): void {
    if (this.count <= MOST_SEGMENTS) return;
    const kept = MOST_SEGMENTS / 2;
    this.segments.copyWithin(0, (this.count - kept) * STRIDE, this.count * STRIDE);
    this.count = kept;
  }

  /** The value from `time` on, so a jump at that instant has happened. NaN outside the tape. */
  valueAt(time: number): number {
    if (!this.covers(time, time)) return NaN;
    const index = this.indexAt(time);
    return cubicAt(this.load(index), time - this.segments[index * STRIDE]);
  }

  /**
   * Visits what the tape has between two times, in order, until `visit` returns true. Each cubic has its
   * origin at `start`, and may be used up.
   */
  forEach(from: number, to: number, visit: (start: number, end: number, c: Cubic) => unknown): void {
    const { segments, count } = this;
    for (let index = this.indexAt(from); index < count; index++) {
      const origin = segments[index * STRIDE];
      const start = Math.max(origin, from);
      const end = Math.min(to, index + 1 < count ? segments[(index + 1) * STRIDE] : this.end);
      if (start >= end) return;
      const c = this.load(index);
      if (start > origin) shiftCubic(c, start - origin);
      if (visit(start, end, c) === true) return;
    }
  }

  private load(index: number): Cubic {
    for (let i = 0; i < 4; i++) scratch[i] = this.segments[index * STRIDE + 1 + i];
    return scratch;
  }

  /** The last segment that starts at or before `time`, or else the first. */
  indexAt(time: number): number {
    let low = 0;
    for (let high = this.count - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.segments[middle * STRIDE] <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
