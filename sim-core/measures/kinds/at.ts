import { cubicAt } from '../../../plant-models/cubic.ts';
import type { Scalar, Term } from '../expression/term.ts';
import { type Call, type Measure, signalMeasure } from '../call.ts';
import type { Window } from '../tracker.ts';

export function trackLatest(call: Call, waveform: Term, window?: Window): Scalar {
  const state = { value: NaN };
  return call.track({
    accumulator: {
      state,
      tail: 1e-6,
      add(cubic, { start, end }) {
        state.value = cubicAt(cubic, end - start);
      },
      result: () => state.value,
      explain: (_, to) => ({ time: to }),
    },
    waveform,
    unit: waveform.unit,
    logical: waveform.logical,
    window,
  });
}

/** Where the signal jumps at that time, the value after the jump. */
export const at: Measure = {
  parameters: 'signal, time',
  instant: true,
  create(call) {
    const [waveform, time] = [call.term(), call.time()];
    return trackLatest(call, waveform, { from: time, to: time });
  },
};

export const final = signalMeasure(trackLatest);
