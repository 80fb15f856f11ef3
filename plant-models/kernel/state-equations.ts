import { addScaled } from './arithmetic.ts';
import type { Configuration, State } from './configuration.ts';

/**
 * The cubics that solve x' = A·x + B·u over a piece. Needs the inputs' whole waves, and each `rate` evaluated.
 * For each pair of states there are 4 × 4 gains: from each of f's coefficients to c1, c2, c3 and the error.
 */
export function solveStates(configuration: Configuration, level: i32): void {
  let gains = configuration.gains(level);
  for (let state: State | null = configuration.states; state; state = state!.next) {
    state.driven.writeTo(state);
    state.c0 = state.rate.start;
  }
  for (let state: State | null = configuration.states; state; state = state!.next) {
    let low = f64x2.splat(0);
    let high = low;
    for (let input: State | null = configuration.states; input; input = input!.next) {
      const f0 = f64x2.splat(input.c0);
      const f1 = f64x2.splat(input.c1);
      const f2 = f64x2.splat(input.c2);
      const f3 = f64x2.splat(input.c3);
      low = addScaled(
        addScaled(addScaled(addScaled(low, f0, gains), f1, gains + 32), f2, gains + 64),
        f3,
        gains + 96,
      );
      high = addScaled(
        addScaled(addScaled(addScaled(high, f0, gains + 16), f1, gains + 48), f2, gains + 80),
        f3,
        gains + 112,
      );
      gains += 128;
    }
    const variable = state.variable;
    variable.c1 = f64x2.extract_lane(low, 0);
    variable.c2 = f64x2.extract_lane(low, 1);
    variable.c3 = f64x2.extract_lane(high, 0);
    variable.error = abs(f64x2.extract_lane(high, 1));
  }
}
