import { firstCrossing } from '../../../plant-models/cubic.ts';
import { termUnit } from '../expression/term-unit.ts';
import type { Accumulator, Measure } from '../measure.ts';
import { seconds } from '../tracker.ts';
import { NO_STEP, readStep } from './step.ts';

function rising(): Accumulator {
  const state = { step: NaN, began: Infinity, ended: Infinity };
  return {
    state,
    add(error, { start, end }) {
      const length = end - start;
      if (Number.isNaN(state.step)) state.step = -error[0];
      if (state.step === 0 || state.ended < Infinity) return;
      const direction = Math.sign(state.step);
      if (state.began === Infinity)
        state.began = start + firstCrossing(error, length, -0.9 * state.step, direction);
      state.ended = start + firstCrossing(error, length, -0.1 * state.step, direction);
    },
    decided: () => state.ended < Infinity,
    result: () => (state.ended < Infinity ? state.ended - state.began : NaN),
    explain(_, to) {
      if (state.step === 0) return { problem: NO_STEP };
      if (state.ended < Infinity) return { time: state.ended };
      return { problem: `had not made ${state.began < Infinity ? 90 : 10} % of its step by ${seconds(to)}` };
    },
  };
}

/** From 10 % to 90 % of the way from the value at the window's start to the target, up or down. */
export const riseTime: Measure = {
  parameters: 'signal, target',
  create: (call) =>
    call.track({ accumulator: rising(), waveform: readStep(call).error, unit: termUnit('s') }),
};
