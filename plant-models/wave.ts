import { firstCrossing, newCubic, type Cubic } from './cubic.ts';

const scratch = newCubic();

/** A quantity over the planned piece: c0 + c1·s + c2·s² + c3·s³. The kernel compiles this file too. */
export class Wave {
  c0: number = 0;
  c1: number = 0;
  c2: number = 0;
  c3: number = 0;
  /** After `project`: its parts along the first three orthonormal polynomials. */
  mean: number = 0;
  tilt: number = 0;
  bend: number = 0;

  at(s: number): number {
    return this.c0 + s * (this.c1 + s * (this.c2 + s * this.c3));
  }

  slopeAt(s: number): number {
    return this.c1 + s * (2 * this.c2 + 3 * s * this.c3);
  }

  /** A cheap bound on how far it strays from c0. */
  reachOver(length: number): number {
    return length * (Math.abs(this.c1) + length * (Math.abs(this.c2) + length * Math.abs(this.c3)));
  }

  set(c0: number, c1: number, c2: number, c3: number): void {
    this.c0 = c0;
    this.c1 = c1;
    this.c2 = c2;
    this.c3 = c3;
  }

  /** Keeps c0 and c1, and bends to this value and slope at s = 1/rate. */
  aim(value: number, slope: number, rate: number): void {
    const chord = (value - this.c0) * rate - this.c1;
    const turn = slope - this.c1;
    this.c2 = (3 * chord - turn) * rate;
    this.c3 = (turn - 2 * chord) * rate * rate;
  }

  /** Prepares `mean` and `meanProduct` for the first `length` seconds. */
  project(length: number): void {
    const a1 = this.c1 * length;
    const a2 = this.c2 * length * length;
    const a3 = this.c3 * length * length * length;
    this.mean = this.c0 + a1 / 2 + a2 * (1.0 / 3) + a3 / 4;
    this.tilt = (a1 + a2 + 0.9 * a3) * 0.28867513459481287; // 1/√12
    this.bend = (a2 + 1.5 * a3) * 0.07453559924999299; // 1/√180
  }

  /** Exact up to the product's fifth power. */
  meanProduct(other: Wave): number {
    return this.mean * other.mean + this.tilt * other.tilt + this.bend * other.bend;
  }

  /** See firstCrossing. */
  crossing(length: number, level: number, direction: number): number {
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
