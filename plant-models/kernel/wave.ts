import { firstCrossing, newCubic, type Cubic } from '../cubic.ts';
import { both, pair, plus, scaled, times, type Pair } from './arithmetic.ts';

const scratch = newCubic();

/**
 * A quantity over the planned piece: c0 + c1·s + c2·s² + c3·s³. It is written in pairs, since reading a pair
 * that was just written in halves stalls the processor.
 */
export class Wave {
  c0: f64 = 0;
  c1: f64 = 0;
  c2: f64 = 0;
  c3: f64 = 0;
  /** Left by `sample`. */
  samples: Pair;
  /** Left by `bound`: it strays no further from c0. */
  reach: f64 = 0;

  /** c0 and c1. */
  get low(): Pair {
    return v128.load(changetype<usize>(this));
  }

  /** c2 and c3. */
  get high(): Pair {
    return v128.load(changetype<usize>(this), 16);
  }

  setPairs(low: Pair, high: Pair): void {
    v128.store(changetype<usize>(this), low);
    v128.store(changetype<usize>(this), high, 16);
  }

  set(c0: f64, c1: f64, c2: f64, c3: f64): void {
    this.setPairs(pair(c0, c1), pair(c2, c3));
  }

  at(s: f64): f64 {
    return this.c0 + s * (this.c1 + s * (this.c2 + s * this.c3));
  }

  /** The mean over the first `s` seconds, of a wave whose c3 is zero. */
  parabolaMean(s: f64): f64 {
    return this.c0 + s * (this.c1 / 2 + s * this.c2 * (1.0 / 3));
  }

  /** Its values at two instants. */
  sample(s: Pair): Pair {
    const early = plus(both(this.c0), scaled(this.c1, s));
    const late = plus(both(this.c2), scaled(this.c3, s));
    const samples = plus(early, times(times(s, s), late));
    this.samples = samples;
    return samples;
  }

  bound(length: f64): f64 {
    const reach = length * (abs(this.c1) + length * (abs(this.c2) + length * abs(this.c3)));
    this.reach = reach;
    return reach;
  }

  /** See firstCrossing. */
  crossing(length: f64, level: f64, direction: f64): f64 {
    this.copyTo(scratch);
    return firstCrossing(scratch, length, level, direction);
  }

  copyTo(out: Cubic): void {
    out[0] = this.c0;
    out[1] = this.c1;
    out[2] = this.c2;
    out[3] = this.c3;
  }
}

/** Bytes, such that pairs stay aligned. */
export const WAVE_SIZE = (i32(offsetof<Wave>()) + 15) & ~15;
