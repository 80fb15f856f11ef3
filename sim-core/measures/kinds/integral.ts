import type { Cubic } from '../../../plant-models/cubic.ts';
import { productUnit, termUnit } from '../expression/term-unit.ts';
import type { Scalar, Term } from '../expression/term.ts';
import { type Call, signalMeasure } from '../call.ts';
import type { Accumulator, Window } from '../tracker.ts';

/** The integral from the cubic's origin to `s`. */
export function areaUnder(c: Cubic, s: number): number {
  return s * (c[0] + s * (c[1] / 2 + s * (c[2] * (1 / 3) + (s * c[3]) / 4)));
}

/** Sums `area` over the stretches, and gives the sum and their total length to `finish`. */
function summing(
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
  const accumulator = summing(areaUnder, (sum, time) => sum / time);
  return call.track({ accumulator, waveform, unit: waveform.unit, window });
}

export const integral = signalMeasure(trackIntegral);

export const mean = signalMeasure(trackMean);

/** The integral of the cubic's square, from its origin to `s`. */
function areaUnderSquare(cubic: Cubic, s: number): number {
  const a = cubic[0];
  const b = cubic[1] * s;
  const c = cubic[2] * s * s;
  const d = cubic[3] * s * s * s;
  const even = a * a + (b * b + 2 * a * c) / 3 + (c * c + 2 * b * d) / 5 + (d * d) / 7;
  return s * (even + a * b + (a * d + b * c) / 2 + (c * d) / 3);
}

export const rms = signalMeasure((call, waveform) => {
  const accumulator = summing(areaUnderSquare, (sum, time) => Math.sqrt(sum / time));
  return call.track({ accumulator, waveform, unit: waveform.unit });
});

/** The integral of the square: of a current, what a fuse or a switch is rated for. */
export const i2t = signalMeasure((call, waveform) => {
  const unit = productUnit(termUnit('s'), waveform.unit, 2);
  return call.track({ accumulator: summing(areaUnderSquare, (sum) => sum), waveform, unit });
});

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
export const std = signalMeasure((call, waveform) =>
  call.track({ accumulator: deviation(), waveform, unit: waveform.unit }),
);
