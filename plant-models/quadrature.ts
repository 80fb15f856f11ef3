import { cubicAt, type Cubic } from './cubic.ts';

// Three-point Gauss quadrature on 0..1, exact up to the fifth power.
export const EARLY = 0.5 - Math.sqrt(0.15);
export const LATE = 0.5 + Math.sqrt(0.15);
export const OUTER_WEIGHT = 5 / 18;
export const MIDDLE_WEIGHT = 8 / 18;

export function integralOf(c: Cubic, length: number): number {
  return length * (c[0] + length * (0.5 * c[1] + length * (c[2] * (1 / 3) + length * 0.25 * c[3])));
}

export function integralOfProduct(a: Cubic, b: Cubic, length: number): number {
  const early = EARLY * length;
  const middle = 0.5 * length;
  const late = LATE * length;
  const outer = cubicAt(a, early) * cubicAt(b, early) + cubicAt(a, late) * cubicAt(b, late);
  return length * (OUTER_WEIGHT * outer + MIDDLE_WEIGHT * cubicAt(a, middle) * cubicAt(b, middle));
}
