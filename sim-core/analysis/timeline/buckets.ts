import { newCubic, widenRange } from '../../../plant-models/cubic.ts';
import { STRIDE, type Tape } from './tape.ts';

const cubic = newCubic();
const range = new Float64Array(2);

/** One signal over equal stretches of time: its true extremes in each, its integral and its square's. */
export class Buckets {
  /** An empty bucket's minimum is above its maximum. */
  readonly min: Float32Array;
  readonly max: Float32Array;
  readonly sum: Float32Array;
  readonly squares: Float32Array;

  /** `start` and `width` are in seconds. */
  constructor(
    readonly start: number,
    public width: number,
    readonly count: number,
  ) {
    this.min = new Float32Array(count).fill(Infinity);
    this.max = new Float32Array(count).fill(-Infinity);
    this.sum = new Float32Array(count);
    this.squares = new Float32Array(count);
  }

  get end(): number {
    return this.start + this.width * this.count;
  }

  /**
   * Takes in what the tape has between two times. Each instant may be added only once. This runs for every
   * segment of every plotted signal, so it works on the tape's own array and keeps a bucket's totals in locals.
   */
  add(tape: Tape, from: number, to: number): void {
    const { segments, count } = tape;
    const end = Math.min(to, tape.end);
    const last = this.count - 1;
    let time = Math.max(from, tape.start);
    let segment = tape.indexAt(time);
    for (let index = Math.min(last, Math.floor((time - this.start) / this.width)); time < end; index++) {
      const edge = index === last ? end : Math.min(end, this.start + (index + 1) * this.width);
      let min = this.min[index];
      let max = this.max[index];
      let sum = 0;
      let squares = 0;
      while (time < edge) {
        const at = segment * STRIDE;
        const segmentEnd = segment + 1 < count ? segments[at + STRIDE] : end;
        const stop = segmentEnd < edge ? segmentEnd : edge;
        const s = time - segments[at];
        const h = stop - time;
        // The same cubic, from `time` to `stop` as its argument goes from 0 to 1.
        const c0 = segments[at + 1] + s * (segments[at + 2] + s * (segments[at + 3] + s * segments[at + 4]));
        const c1 = (segments[at + 2] + s * (2 * segments[at + 3] + 3 * s * segments[at + 4])) * h;
        const c2 = (segments[at + 3] + 3 * s * segments[at + 4]) * h * h;
        const c3 = segments[at + 4] * h * h * h;

        const final = c0 + c1 + c2 + c3;
        if (c0 < min) min = c0;
        if (c0 > max) max = c0;
        if (final < min) min = final;
        if (final > max) max = final;
        // The slope keeps its sign if its three Bernstein coefficients share one.
        if (c1 * (c1 + c2) < 0 || c1 * (c1 + 2 * c2 + 3 * c3) < 0 || (c1 === 0 && c2 * c3 < 0)) {
          cubic[0] = c0;
          cubic[1] = c1;
          cubic[2] = c2;
          cubic[3] = c3;
          range[0] = min;
          range[1] = max;
          widenRange(cubic, 1, range);
          min = range[0];
          max = range[1];
        }

        // The mean square is the sum of the squared Legendre coefficients, each over 2n + 1.
        const mean = c0 + 0.5 * c1 + (1 / 3) * c2 + 0.25 * c3;
        const first = 0.5 * (c1 + c2) + 0.45 * c3;
        const second = (1 / 6) * c2 + 0.25 * c3;
        sum += h * mean;
        squares += h * (mean * mean + (1 / 3) * first * first + 0.2 * second * second + (1 / 2800) * c3 * c3);

        time = stop;
        if (stop === segmentEnd) segment++;
      }
      this.min[index] = min;
      this.max[index] = max;
      this.sum[index] += sum;
      this.squares[index] += squares;
    }
  }

  /** Folds the buckets of `source` from `first` up to `end` into one of ours. */
  merge(index: number, source: Buckets, first: number, end: number): void {
    let min = this.min[index];
    let max = this.max[index];
    let sum = this.sum[index];
    let squares = this.squares[index];
    for (let i = first, stop = Math.min(end, source.count); i < stop; i++) {
      if (source.min[i] < min) min = source.min[i];
      if (source.max[i] > max) max = source.max[i];
      sum += source.sum[i];
      squares += source.squares[i];
    }
    this.min[index] = min;
    this.max[index] = max;
    this.sum[index] = sum;
    this.squares[index] = squares;
  }

  /** Doubles the width, and so the time that is covered, in place. */
  joinPairs(): void {
    const { min, max, sum, squares, count } = this;
    for (let i = 0; i < count / 2; i++) {
      min[i] = Math.min(min[2 * i], min[2 * i + 1]);
      max[i] = Math.max(max[2 * i], max[2 * i + 1]);
      sum[i] = sum[2 * i] + sum[2 * i + 1];
      squares[i] = squares[2 * i] + squares[2 * i + 1];
    }
    this.clear(count / 2);
    this.width *= 2;
  }

  /** With room for `count` buckets, if that is given. */
  copy(count = this.count): Buckets {
    const copy = new Buckets(this.start, this.width, count);
    for (const part of ['min', 'max', 'sum', 'squares'] as const) copy[part].set(this[part]);
    return copy;
  }

  clear(first: number, end = this.count): void {
    this.min.fill(Infinity, first, end);
    this.max.fill(-Infinity, first, end);
    this.sum.fill(0, first, end);
    this.squares.fill(0, first, end);
  }
}
