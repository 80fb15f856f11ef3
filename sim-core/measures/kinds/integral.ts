import type { Cubic } from '../../../plant-models/cubic.ts';
import { productUnit, termUnit } from '../expression/term-unit.ts';
import type { Scalar, Term } from '../expression/term.ts';
import type { Accumulator, Call, Measure, Window } from '../measure.ts';

/** The integral from the cubic's origin to `s`. */
export function areaUnder(c: Cubic, s: number): number {
  return s * (c[0] + s * (c[1] / 2 + s * (c[2] * (1 / 3) + (s * c[3]) / 4)));
}

/** Sums `area` over the add, and gives the sum and their total length to `finish`. */
export function summing(
  area: (cubic: Cubic, length: number) => number,
  finish: (sum: number, time: number) => number,
): Accumulator {
  const state = { sum: 0, time: 0 };
  return {
    state,
    add(cubic, { start, end }) {
      const length = end - start;
      state.sum += area(cubic, length);
      state.time += length;
    },
    result: () => finish(state.sum, state.time),
  };
}

export function trackIntegral(call: Call, waveform: Term): Scalar {
  const unit = productUnit(waveform.unit, termUnit('s'), 1);
  return call.track({ accumulator: summing(areaUnder, (sum) => sum), waveform, unit });
}

export function trackMean(call: Call, waveform: Term, window?: Window): Scalar {
  return call.track({
    accumulator: summing(areaUnder, (sum, time) => sum / time),
    waveform,
    unit: waveform.unit,
    window,
  });
}

export const integral: Measure = { parameters: 'signal', create: (call) => trackIntegral(call, call.term()) };

export const mean: Measure = { parameters: 'signal', create: (call) => trackMean(call, call.term()) };
