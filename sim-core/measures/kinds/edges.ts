import { InputError } from '../../base/input-error.ts';
import { PLAIN } from '../expression/term-unit.ts';
import type { Accumulator, Measure } from '../measure.ts';

function changes(): Accumulator {
  const state = { level: NaN, count: 0, first: NaN };
  return {
    state,
    add(cubic, { start }) {
      if (Math.abs(cubic[0] - state.level) > 0 && state.count++ === 0) state.first = start;
      state.level = cubic[0];
    },
    result: () => state.count,
    explain: () => (state.count > 0 ? { time: state.first, timeIsFirst: true } : {}),
  };
}

/** Every change of a digital signal, a condition or a variable. */
export const edges: Measure = {
  parameters: 'signal',
  create(call) {
    const waveform = call.term();
    if (waveform.form === 'analog') {
      throw new InputError(
        `An analog signal has no edges. Compare it, as in "... > 0 ${waveform.unit.label}".`,
      );
    }
    return call.track({ accumulator: changes(), waveform, unit: PLAIN });
  },
};
