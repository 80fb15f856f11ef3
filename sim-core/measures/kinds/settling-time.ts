import { InputError } from '../../input-error.ts';
import { magnitude, multiply } from '../expression/arithmetic.ts';
import { compare } from '../expression/logic.ts';
import { termUnit } from '../expression/term-unit.ts';
import type { Accumulator, Measure } from '../measure.ts';
import { seconds } from '../tracker.ts';
import { readStep } from './step.ts';

/** A signal that only swings through the band as the window ends has not settled. */
const SHARE_TO_STAY = 0.1;

function settling(): Accumulator {
  const state = { lastOutside: -Infinity };
  const hasSettled = (from: number, to: number): boolean =>
    to > from && state.lastOutside <= to - SHARE_TO_STAY * (to - from);
  return {
    state,
    piece(outside, { end }) {
      if (outside[0] === 1) state.lastOutside = end;
    },
    result: (from, to) => (hasSettled(from, to) ? Math.max(0, state.lastOutside - from) : NaN),
    explain(from, to) {
      if (hasSettled(from, to)) return { time: Math.max(from, state.lastOutside) };
      const late = to - state.lastOutside > 1e-9 ? ', in the last tenth of the window' : '';
      return {
        problem: `never settled: it was still outside its band at ${seconds(state.lastOutside)}${late}`,
      };
    },
  };
}

/** From the window's start until the signal is within the band for good. A percentage is of the target. */
export const settlingTime: Measure = {
  parameters: 'signal, target, band',
  create(call) {
    const { error, target } = readStep(call);
    if (call.atWindow()) throw new InputError('It needs a band after the target, such as 2 %.');
    const written = call.scalar('band');
    const isShare = written.unit.label === '%' && error.unit.label !== '%';
    const band = isShare ? multiply(magnitude(target), written, 1) : written;
    if (band.form === 'constant' && band.value() <= 0) {
      throw new InputError("The band has no width. Around a target of zero, give it in the signal's unit.");
    }
    const wave = compare('>', magnitude(error), band);
    return call.track({ accumulator: settling(), wave, unit: termUnit('s') });
  },
};
