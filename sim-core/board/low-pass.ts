import {
  CROSSING_RESOLUTION,
  cubicAt,
  cubicExcursion,
  firstCrossing,
  newCubic,
  shiftCubic,
  type Cubic,
} from '../../plant-models/cubic.ts';

// A first-order filter, tau·y' = x − y, solved in closed form for an input x that is a cubic.

/** The output `s` seconds after it was `start`. */
export function lowPassAt(input: Cubic, start: number, tau: number, s: number): number {
  if (s <= 0) return start;
  const z = s / tau;
  // The response to sᵏ is sᵏ·gₖ, with gₖ = 1 − k·gₖ₋₁/z. That recurrence is stable upward only for large z.
  let g0: number, g1: number, g2: number, g3: number;
  if (z > 0.25) {
    g0 = 1 - Math.exp(-z);
    g1 = 1 - g0 / z;
    g2 = 1 - (2 * g1) / z;
    g3 = 1 - (3 * g2) / z;
  } else {
    g3 = 0;
    for (let k = 12; k > 3; k--) g3 = ((1 - g3) * z) / k;
    g2 = ((1 - g3) * z) / 3;
    g1 = ((1 - g2) * z) / 2;
    g0 = (1 - g1) * z;
  }
  return start + (input[0] - start) * g0 + s * (input[1] * g1 + s * (input[2] * g2 + s * input[3] * g3));
}

const rest = newCubic();

/** As `firstCrossing`, for the filter's output. */
export function lowPassCrossing(
  input: Cubic,
  start: number,
  tau: number,
  length: number,
  level: number,
  direction: number,
): number {
  if (direction * (start - level) > 0) return 0;
  if (direction * (level - input[0]) >= cubicExcursion(input, length)) return Infinity;
  // The output can pass the level only while the input is past it, and then stays past. A cubic has two such stretches at most.
  let from = 0;
  for (let stretch = 0; stretch < 2 && from < length; stretch++) {
    const enters = from + nextCrossing(input, from, length, level, direction);
    if (enters > length) break;
    const leaves = Math.min(length, enters + nextCrossing(input, enters, length, level, -direction));
    if (direction * (lowPassAt(input, start, tau, leaves) - level) > 0) {
      return locate(input, start, tau, enters, leaves, level, direction);
    }
    from = leaves;
  }
  return Infinity;
}

function nextCrossing(input: Cubic, from: number, length: number, level: number, direction: number): number {
  rest.set(input);
  shiftCubic(rest, from);
  return firstCrossing(rest, length - from, level, direction);
}

/** Newton's method, falling back on halving wherever it would leave the bracket. */
function locate(
  input: Cubic,
  start: number,
  tau: number,
  before: number,
  after: number,
  level: number,
  direction: number,
): number {
  const resolution = Math.max(CROSSING_RESOLUTION, after * 1e-15);
  let s = before;
  for (let tries = 0; after - before > resolution; tries++) {
    const output = lowPassAt(input, start, tau, s);
    const past = direction * (output - level) > 0;
    if (past) after = s;
    else before = s;
    // Overshooting a little closes the bracket from the other side.
    s += ((level - output) * tau) / (cubicAt(input, s) - output) + (past ? -0.4 : 0.4) * resolution;
    if (tries > 10 || !(s > before && s < after)) s = (before + after) / 2;
  }
  return after;
}
