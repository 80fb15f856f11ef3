import { firstCrossing, newCubic, type Cubic } from '../../cubic.ts';
import { CommonVariable } from '../records.ts';
import { both, pair, plus, scaled, times, type Pair } from './arithmetic.ts';
import { VARIABLES } from './memory.ts';

const copy = newCubic();

/** Inputs are known before a step is solved. The other two are state. */
// prettier-ignore
export enum Kind { Input, Voltage, Current }

/**
 * A quantity over the trial step: c0 + c1·s + c2·s² + c3·s³. It is written in pairs, since reading a pair
 * that was just written in halves stalls the processor.
 */
export class Variable {
  c0: f64 = 0;
  c1: f64 = 0;
  c2: f64 = 0;
  c3: f64 = 0;
  /** Left by `sample`. */
  samples: Pair;
  /** Left by `bound`: it strays no further from c0. */
  excursion: f64 = 0;
  /** A bound on its error in the trial step. */
  error: f64 = 0;
  /** For state: the value that the last step ended with, and its rate of change at the start of this one. */
  state: f64 = 0;
  rate: f64 = 0;
  kind: Kind = Kind.Input;
  /** Of those that are state, and of those that change at all. */
  nextState: Variable | null = null;
  next: Variable | null = null;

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

  /** The cubic with these values and slopes at the ends of a step. `rate` is one over its length. */
  setHermite(start: f64, slope: f64, end: f64, endSlope: f64, rate: f64): void {
    const chord = (end - start) * rate - slope;
    const bend = endSlope - slope;
    this.set(start, slope, (3 * chord - bend) * rate, (bend - 2 * chord) * rate * rate);
  }

  add(factor: f64, other: Variable): void {
    this.setPairs(plus(this.low, scaled(factor, other.low)), plus(this.high, scaled(factor, other.high)));
  }

  at(s: f64): f64 {
    return this.c0 + s * (this.c1 + s * (this.c2 + s * this.c3));
  }

  /** The mean over the first `s` seconds, where c3 is zero. */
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

  bound(length: f64): void {
    this.excursion = this.excursionOver(length);
  }

  private excursionOver(length: f64): f64 {
    return length * (abs(this.c1) + length * (abs(this.c2) + length * abs(this.c3)));
  }

  /** See firstCrossing. */
  crossing(length: f64, level: f64, direction: f64): f64 {
    // Most end here, which spares the copy and the call.
    if (this.excursionOver(length) <= direction * (level - this.c0)) return Infinity;
    return firstCrossing(this.asCubic(), length, level, direction);
  }

  /** Until the next call. */
  asCubic(): Cubic {
    copy[0] = this.c0;
    copy[1] = this.c1;
    copy[2] = this.c2;
    copy[3] = this.c3;
    return copy;
  }
}

/** Bytes, such that pairs stay aligned. */
export const VARIABLE_SIZE = (i32(offsetof<Variable>()) + 15) & ~15;

export function variableAt(index: i32): Variable {
  return changetype<Variable>(VARIABLES + index * VARIABLE_SIZE);
}

export const speed = changetype<Variable>(VARIABLES + CommonVariable.speed * VARIABLE_SIZE);
export const angle = changetype<Variable>(VARIABLES + CommonVariable.angle * VARIABLE_SIZE);
export const torque = changetype<Variable>(VARIABLES + CommonVariable.torque * VARIABLE_SIZE);
