import { cubicAt, newCubic, shiftCubic, type Cubic } from '../../../plant-models/cubic.ts';

/** A piece is its start time and its cubic. */
export const STRIDE = 5;
/** `trim` keeps between half of this many pieces and all of them: some tenths of a second of PWM. */
const MOST_PIECES = 48_000;

const scratch = newCubic();

/** The latest stretch of one signal, exactly: cubics that join end to end. */
export class Tape {
  pieces = new Float64Array(256 * STRIDE);
  count = 0;
  private lastEnd = -Infinity;

  get start(): number {
    return this.count > 0 ? this.pieces[0] : Infinity;
  }

  get end(): number {
    return this.lastEnd;
  }

  covers(from: number, to: number): boolean {
    return this.start <= from && to <= this.lastEnd;
  }

  /** `c` has its origin at `start`, which is where the piece before ended. */
  append(start: number, end: number, c: Cubic): void {
    let { pieces } = this;
    const at = this.count * STRIDE;
    this.lastEnd = end;
    const flat = c[1] === 0 && c[2] === 0 && c[3] === 0;
    if (flat && at > 0 && pieces[at - 4] === c[0]) {
      if (pieces[at - 3] === 0 && pieces[at - 2] === 0 && pieces[at - 1] === 0) return;
    }
    if (at === pieces.length) {
      pieces = new Float64Array(2 * at);
      pieces.set(this.pieces);
      this.pieces = pieces;
    }
    pieces[at] = start;
    pieces[at + 1] = c[0];
    pieces[at + 2] = c[1];
    pieces[at + 3] = c[2];
    pieces[at + 4] = c[3];
    this.count++;
  }

  /** Forgets the oldest pieces if there are too many. */
  trim(): void {
    if (this.count <= MOST_PIECES) return;
    const kept = MOST_PIECES / 2;
    this.pieces.copyWithin(0, (this.count - kept) * STRIDE, this.count * STRIDE);
    this.count = kept;
  }

  /** The value from `time` on, so a jump at that instant has happened. NaN outside the tape. */
  valueAt(time: number): number {
    if (!this.covers(time, time)) return NaN;
    const index = this.indexAt(time);
    return cubicAt(this.load(index), time - this.pieces[index * STRIDE]);
  }

  piecesWithin(from: number, to: number): number {
    return this.indexAt(to) - this.indexAt(from) + 1;
  }

  /**
   * Visits what the tape has between two times, in order, until `visit` returns true. Each cubic has its
   * origin at `start`, and may be used up.
   */
  forEach(from: number, to: number, visit: (start: number, end: number, c: Cubic) => unknown): void {
    const { pieces, count } = this;
    for (let index = this.indexAt(from); index < count; index++) {
      const origin = pieces[index * STRIDE];
      const start = Math.max(origin, from);
      const end = Math.min(to, index + 1 < count ? pieces[(index + 1) * STRIDE] : this.lastEnd);
      if (start >= end) return;
      const c = this.load(index);
      if (start > origin) shiftCubic(c, start - origin);
      if (visit(start, end, c) === true) return;
    }
  }

  private load(index: number): Cubic {
    for (let i = 0; i < 4; i++) scratch[i] = this.pieces[index * STRIDE + 1 + i];
    return scratch;
  }

  /** The last piece that starts at or before `time`, or else the first. */
  indexAt(time: number): number {
    let low = 0;
    for (let high = this.count - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.pieces[middle * STRIDE] <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
