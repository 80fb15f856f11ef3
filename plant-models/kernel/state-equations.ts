import { addScaled } from './arithmetic.ts';
import type { Configuration, State } from './configuration.ts';

/**
 * The cubics that solve x' = A·x + B·u over a piece. Needs the inputs' whole waves, and each `rate` evaluated.
 * For each pair of states there are 4 × 4 gains: from each of f's coefficients to c1, c2, c3 and the error.
 */
export function solveStates(configuration: Configuration, level: i32): void {
  const link = configuration.states;
  let gains = configuration.gains(level);
  for (let state: State | null = link; state; state = state!.next) {
    state.driven.writeTo(state);
    state.c0 = state.rate.start;
  }
  for (let state: State | null = link; state; state = state!.next) {
    // Only the source drives the link, and it is a straight line.
    const start = f64x2.splat(link.c0);
    const slope = f64x2.splat(link.c1);
    let low = addScaled(f64x2.mul(start, v128.load(gains)), slope, gains + 32);
    let high = addScaled(f64x2.mul(start, v128.load(gains + 16)), slope, gains + 48);
    gains += 128;
    for (let input = link.next; input; input = input!.next) {
      low = f64x2.add(low, response(input, gains));
      high = f64x2.add(high, response(input, gains + 16));
      gains += 128;
    }
    const variable = state.variable;
    variable.c1 = f64x2.extract_lane(low, 0);
    variable.c2 = f64x2.extract_lane(low, 1);
    variable.c3 = f64x2.extract_lane(high, 0);
    variable.error = abs(f64x2.extract_lane(high, 1));
  }
}

/** Two of the four results. */
function response(f: State, gains: usize): v128 {
  const early = addScaled(f64x2.mul(f64x2.splat(f.c0), v128.load(gains)), f64x2.splat(f.c1), gains + 32);
  const late = addScaled(f64x2.mul(f64x2.splat(f.c2), v128.load(gains + 64)), f64x2.splat(f.c3), gains + 96);
  return f64x2.add(early, late);
}
