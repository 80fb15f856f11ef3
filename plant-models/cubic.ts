/** c[0] + c[1]·s + c[2]·s² + c[3]·s³, where s is the time in seconds since some origin. */
export type Cubic = Float64Array;

export const newCubic = (): Cubic => new Float64Array(4);

export function cubicAt(c: Cubic, s: number): number {
  return c[0] + s * (c[1] + s * (c[2] + s * c[3]));
}

/** Moves the origin `s` later, in place. */
export function shiftCubic(c: Cubic, s: number): void {
  c[0] = cubicAt(c, s);
  c[1] += s * (2 * c[2] + 3 * s * c[3]);
  c[2] += 3 * s * c[3];
}

/** Chebyshev's nodes, as shares of a length: a cubic through a smooth function's values there errs least. */
export const FIT_POINTS = [0.03806023374435663, 0.30865828381745514, 0.6913417161825449, 0.9619397662556434];

/** Turns four values at FIT_POINTS into the cubic through them, in place. */
export function fitCubic(c: Cubic, length: number): void {
  // Newton's divided differences, and then that form multiplied out.
  for (let order = 1; order < 4; order++) {
    for (let i = 3; i >= order; i--)
      c[i] = length > 0 ? (c[i] - c[i - 1]) / (length * (FIT_POINTS[i] - FIT_POINTS[i - order])) : 0;
  }
  for (let node = 2; node >= 0; node--)
    for (let i = node; i < 3; i++) c[i] -= length * FIT_POINTS[node] * c[i + 1];
}

/** A cheap bound on how far the cubic strays from c[0] within `length`. */
export function cubicExcursion(c: Cubic, length: number): number {
  return length * (Math.abs(c[1]) + length * (Math.abs(c[2]) + length * Math.abs(c[3])));
}

/** Writes the turning points strictly between 0 and `length` into `out`, in order, and returns their count. */
export function turningPoints(c: Cubic, length: number, out: Float64Array): number {
  const discriminant = c[2] * c[2] - 3 * c[3] * c[1];
  if (!(discriminant > 0)) return 0;
  // This form keeps its precision when the cubic term vanishes.
  const q = -(c[2] + (c[2] < 0 ? -1 : 1) * Math.sqrt(discriminant));
  const first = Math.min(q / (3 * c[3]), c[1] / q);
  const second = Math.max(q / (3 * c[3]), c[1] / q);
  let count = 0;
  if (first > 0 && first < length) out[count++] = first;
  if (second > 0 && second < length) out[count++] = second;
  return count;
}

const turns = new Float64Array(2);

/** Widens `range`, a minimum and a maximum, to hold the cubic from 0 to `length`. */
export function widenRange(c: Cubic, length: number, range: Float64Array): void {
  const excursion = cubicExcursion(c, length);
  if (c[0] - excursion >= range[0] && c[0] + excursion <= range[1]) return;
  const count = turningPoints(c, length, turns);
  for (let i = -1; i <= count; i++) {
    const value = cubicAt(c, i < 0 ? 0 : i < count ? turns[i] : length);
    if (value < range[0]) range[0] = value;
    if (value > range[1]) range[1] = value;
  }
}

/** Crossings are located at least this finely, in seconds. */
export const CROSSING_RESOLUTION = 1e-13;

/** Narrows a stretch in which the cubic passes `level` once, and returns a time just past the crossing. */
function narrow(c: Cubic, before: number, after: number, level: number, direction: number): number {
  // Relative as well, for transients of picoseconds; never finer than doubles can tell apart.
  const resolution = Math.max(Math.min(CROSSING_RESOLUTION, after * 1e-11), after * 1e-15);
  const short = level - cubicAt(c, before);
  let s = before + ((after - before) * short) / (cubicAt(c, after) - level + short);
  for (let round = 0; after - before > resolution; round++) {
    if (round > 8 || !(s > before && s < after)) s = (before + after) / 2;
    const excess = cubicAt(c, s) - level;
    const past = direction * excess > 0;
    if (past) after = s;
    else before = s;
    // Newton's step, overshot a little so that the bracket closes from both sides.
    s -= excess / (c[1] + s * (2 * c[2] + 3 * s * c[3])) + (past ? 0.25 : -0.25) * resolution;
  }
  return after;
}

/**
 * The first s from 0 to `length` at which the cubic is strictly above `level` (direction 1) or
 * strictly below it (direction -1). Infinity if there is none.
 */
export function firstCrossing(c: Cubic, length: number, level: number, direction: number): number {
  const margin = direction * (level - c[0]);
  if (margin < 0) return 0;
  if (cubicExcursion(c, length) <= margin) return Infinity;
  const count = turningPoints(c, length, turns);
  let before: number = 0;
  for (let i = 0; i <= count; i++) {
    const after = i < count ? turns[i] : length;
    if (direction * (cubicAt(c, after) - level) > 0) return narrow(c, before, after, level, direction);
    before = after;
  }
  return Infinity;
}
