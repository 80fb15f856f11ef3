import { cubicAt, cubicExcursion, turningPoints } from '../../../plant-models/cubic.ts';
import { add, magnitude } from '../expression/arithmetic.ts';
import { extremeOf } from '../expression/logic.ts';
import { isScalar, type Scalar, type Term } from '../expression/term.ts';
import { type Call, type Measure, signalMeasure } from '../call.ts';
import type { Accumulator } from '../tracker.ts';

const turns = new Float64Array(2);

/** As a share of its size, how far rounding takes a signal past a zero at which it stops, as at a diode's turn-off. */
const PAST_ZERO = 1e-10;

/** The greatest value (sign 1) or the least (-1), and when it was first reached. */
export function extreme(sign: number, pastZero = 0): Accumulator {
  const state = { best: -Infinity, time: NaN, size: 0 };
  return {
    state,
    add(cubic, { start, end }) {
      const length = end - start;
      state.size = Math.max(state.size, Math.abs(cubic[0]));
      if (sign * cubic[0] + cubicExcursion(cubic, length) <= state.best) return;
      const count = turningPoints(cubic, length, turns);
      for (let i = -1; i <= count; i++) {
        const s = i < 0 ? 0 : i < count ? turns[i] : length;
        const value = sign * cubicAt(cubic, s);
        if (value > state.best) {
          state.best = value;
          state.time = start + s;
        }
      }
    },
    result() {
      const { best, size } = state;
      return best === -Infinity ? NaN : best >= 0 && best <= pastZero * size ? 0 : sign * best;
    },
    explain: () => ({ time: state.time }),
  };
}

function trackExtreme(call: Call, waveform: Term, sign: number): Scalar {
  const accumulator = extreme(sign, waveform.form === 'analog' ? PAST_ZERO : 0);
  return call.track({ accumulator, waveform, unit: waveform.unit });
}

/** Of one signal over a window; or, of several values, the one that wins at each instant. */
function extremeMeasure(sign: number): Measure {
  return {
    parameters: 'signal',
    create(call) {
      const terms = [call.term()];
      const hasWindow = (): boolean => !terms.every(isScalar) && call.atWindow();
      // A number without a unit beside a signal with one is a time that lacks its unit.
      const isRival = (term: Term): boolean =>
        term.form !== 'constant' ||
        term.unit.label !== '' ||
        terms[0].unit.label === '' ||
        isScalar(terms[0]);
      while (!hasWindow()) {
        const rival = call.optional(isRival);
        if (!rival) break;
        terms.push(rival);
      }
      const winner = extremeOf(terms, sign > 0 ? '>=' : '<=');
      return terms.length > 1 && call.remaining === 0 ? winner : trackExtreme(call, winner, sign);
    },
  };
}

export const max = extremeMeasure(1);
export const min = extremeMeasure(-1);

export const peak = signalMeasure((call, waveform) => trackExtreme(call, magnitude(waveform), 1));

/** Peak to peak. */
export const ripple = signalMeasure((call, waveform) =>
  add(trackExtreme(call, waveform, 1), trackExtreme(call, waveform, -1), -1),
);
