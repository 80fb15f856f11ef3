import type { Accumulator, Measure } from '../measure.ts';
import { areaUnder } from './integral.ts';
import { areaUnderSquare } from './squares.ts';

function deviation(): Accumulator {
  const state = { origin: NaN, sum: 0, squares: 0, time: 0 };
  return {
    state,
    add(cubic, { start, end }) {
      const length = end - start;
      // Counting from the first value keeps a small ripple on a large mean from drowning in rounding.
      if (Number.isNaN(state.origin)) state.origin = cubic[0];
      cubic[0] -= state.origin;
      state.sum += areaUnder(cubic, length);
      state.squares += areaUnderSquare(cubic, length);
      state.time += length;
    },
    result: () => Math.sqrt(Math.max(0, state.squares / state.time - (state.sum / state.time) ** 2)),
  };
}

/** The RMS value about the mean. */
export const std: Measure = {
  parameters: 'signal',
  create(call) {
    const waveform = call.term();
    return call.track({ accumulator: deviation(), waveform, unit: waveform.unit });
  },
};
