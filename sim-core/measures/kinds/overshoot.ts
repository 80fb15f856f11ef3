import { termUnit } from '../expression/term-unit.ts';
import type { Accumulator, Measure } from '../measure.ts';
import { extreme } from './extremes.ts';
import { NO_STEP, readStep } from './step.ts';

function overshooting(): Accumulator {
  const highest = extreme(1);
  const state = Object.assign(highest.state, { step: NaN });
  return {
    state,
    add(error, stretch) {
      if (Number.isNaN(state.step)) state.step = -error[0];
      if (state.step === 0) return;
      for (let i = 0; i < 4; i++) error[i] /= state.step;
      highest.add?.(error, stretch);
    },
    result: (from, to) => Math.max(0, highest.result(from, to)),
    explain(from, to) {
      if (state.step === 0) return { problem: NO_STEP };
      return highest.result(from, to) > 0 ? (highest.explain?.(from, to) ?? {}) : {};
    },
  };
}

/** How far the signal passes its target, as a share of the step from its value at the window's start. */
export const overshoot: Measure = {
  parameters: 'signal, target',
  create: (call) =>
    call.track({ accumulator: overshooting(), waveform: readStep(call).error, unit: termUnit('%') }),
};
