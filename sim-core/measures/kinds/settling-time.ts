import { InputError } from '../../base/input-error.ts';
import { formatValue } from '../../base/units/quantity.ts';
import { magnitude, multiply } from '../expression/arithmetic.ts';
import { compare } from '../expression/logic.ts';
import { fromSi, termUnit } from '../expression/term-unit.ts';
import { constant, type Scalar } from '../expression/term.ts';
import type { Accumulator, Measure } from '../measure.ts';
import { seconds } from '../tracker.ts';
import { trackLatest } from './at.ts';
import { readStep } from './step.ts';

/** A signal that only swings through the band as the window ends has not settled. */
const SHARE_TO_STAY = 0.1;

/** As a share of the step. From here on, the band gets a note with this code. */
const WIDEST_BAND = 0.5;
export const WIDE_BAND = 'settling-band-wide';

function settling(): Accumulator {
  const state = { lastOutside: -Infinity };
  const hasSettled = (from: number, to: number): boolean =>
    to > from && state.lastOutside <= to - SHARE_TO_STAY * (to - from);
  return {
    state,
    add(outside, { end }) {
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
    const band = isShare ? (multiply(magnitude(target), written, 1) as Scalar) : written;
    if (band.form === 'constant' && band.value() <= 0) {
      throw new InputError("The band has no width. Around a target of zero, give it in the signal's unit.");
    }
    const waveform = compare('>', magnitude(error), band);
    const time = call.track({ accumulator: settling(), waveform, unit: termUnit('s') });
    const { from = constant(0, termUnit('s')) } = call.window();
    const step = magnitude(trackLatest(call, error, { from, to: from })) as Scalar;
    call.note(WIDE_BAND, () => {
      // A signal that starts on target and is then driven out of its band answers a disturbance, not a step.
      const isDisturbance = time.value() > 0 && step.value() < band.value() / 2;
      if (!(time.value() >= 0 && band.value() >= WIDEST_BAND * step.value()) || isDisturbance)
        return undefined;
      const show = (term: Scalar): string => formatValue(fromSi(term.value(), error.unit), error.unit.label);
      const share = isShare ? ' A percentage is of the target, not of the step.' : '';
      return (
        `has a band of ${show(band)} for a step of ${show(step)}, so its ${formatValue(time.value(), 's')} says little about settling.` +
        `${share} Give a band well inside the step.`
      );
    });
    return time;
  },
};
