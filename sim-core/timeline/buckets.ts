import { shiftCubic, widenRange, type Cubic } from '../../plant-models/cubic.ts';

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
    readonly width: number,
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

  /** Takes in a cubic whose origin is `from`, and uses it up. Each instant may be added only once. */
  add(from: number, to: number, c: Cubic): void {
    const { start, width } = this;
    const last = this.count - 1;
    let index = Math.min(last, Math.floor((from - start) / width));
    for (let time = from; time < to; index++) {
      const edge = index === last ? to : Math.min(to, start + (index + 1) * width);
      const h = edge - time;
      if (h <= 0) continue;
      range[0] = this.min[index];
      range[1] = this.max[index];
      widenRange(c, h, range);
      this.min[index] = range[0];
      this.max[index] = range[1];

      const c0 = c[0];
      const c1 = c[1] * h;
      const c2 = c[2] * h * h;
      const c3 = c[3] * h * h * h;
      const mean = c0 + c1 / 2 + c2 / 3 + c3 / 4;
      // The mean square is the sum of the squared Legendre coefficients, each over 2n + 1.
      const first = 0.5 * (c1 + c2) + 0.45 * c3;
      const second = c2 / 6 + c3 / 4;
      const third = c3 / 20;
      this.sum[index] += h * mean;
      this.squares[index] +=
        h * (mean * mean + (first * first) / 3 + (second * second) / 5 + (third * third) / 7);

      if (edge < to) shiftCubic(c, h);
      time = edge;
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

  copy(): Buckets {
    const copy = new Buckets(this.start, this.width, this.count);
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
