import type { Cubic } from '../cubic.ts';
import type { Sum } from './variables.ts';

/** Sums without their zero weights, to be evaluated on `terms`: four cubic coefficients for each variable. */
export class SumTable {
  readonly count: number;
  private readonly starts: Int32Array;
  private readonly offsets: Int32Array;
  private readonly weights: Float64Array;

  constructor(sums: Sum[]) {
    const starts = [0];
    const offsets: number[] = [];
    const weights: number[] = [];
    for (const sum of sums) {
      for (let variable = 0; variable < sum.length; variable++) {
        if (sum[variable] === 0) continue;
        offsets.push(4 * variable);
        weights.push(sum[variable]);
      }
      starts.push(offsets.length);
    }
    this.count = sums.length;
    this.starts = new Int32Array(starts);
    this.offsets = new Int32Array(offsets);
    this.weights = new Float64Array(weights);
  }

  /** The value at the start of the piece. */
  value(row: number, terms: Float64Array): number {
    const { offsets, weights } = this;
    let value = 0;
    for (let i = this.starts[row], end = this.starts[row + 1]; i < end; i++) {
      value += weights[i] * terms[offsets[i]];
    }
    return value;
  }

  /** The sum of the terms' sizes at the start, to which rounding is proportional. */
  size(row: number, terms: Float64Array): number {
    let size = 0;
    for (let i = this.starts[row]; i < this.starts[row + 1]; i++)
      size += Math.abs(this.weights[i] * terms[this.offsets[i]]);
    return size;
  }

  /** How far the sum can move, if each variable moves by no more than its entry in `sizes`. */
  bound(row: number, sizes: Float64Array): number {
    const { offsets, weights } = this;
    let bound = 0;
    for (let i = this.starts[row], end = this.starts[row + 1]; i < end; i++) {
      bound += Math.abs(weights[i] * sizes[offsets[i] >> 2]);
    }
    return bound;
  }

  /** Writes the cubic to `out`, from the place `at` on. */
  cubic(row: number, terms: Float64Array, out: Cubic, at: number): void {
    const { offsets, weights } = this;
    let c0 = 0;
    let c1 = 0;
    let c2 = 0;
    let c3 = 0;
    for (let i = this.starts[row], end = this.starts[row + 1]; i < end; i++) {
      const offset = offsets[i];
      const weight = weights[i];
      c0 += weight * terms[offset];
      c1 += weight * terms[offset + 1];
      c2 += weight * terms[offset + 2];
      c3 += weight * terms[offset + 3];
    }
    out[at] = c0;
    out[at + 1] = c1;
    out[at + 2] = c2;
    out[at + 3] = c3;
  }
}
