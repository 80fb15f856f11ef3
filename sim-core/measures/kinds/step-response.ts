import { firstCrossing } from '../../../plant-models/cubic.ts';
import { InputError } from '../../base/input-error.ts';
import { formatValue } from '../../base/units/quantity.ts';
import { add, sharedUnit, magnitude, multiply } from '../expression/arithmetic.ts';
import { type Scalar, type Term, constant } from '../expression/term.ts';
import type { Call, Measure } from '../call.ts';
import { termUnit, fromSi } from '../expression/term-unit.ts';
import { type Accumulator, seconds } from '../tracker.ts';
import { compare } from '../expression/logic.ts';
import { extreme } from './extremes.ts';
import { trackLatest } from './at.ts';
import { trackMean, trackIntegral } from './integral.ts';

const NO_STEP = 'has no step to measure: the signal starts at its target';

/** Reads a signal and its target. `error` is the signal less the target. */
function readStep(call: Call): { error: Term; target: Scalar } {
  const [signal, target] = [call.term(), call.scalar('target')];
  return { error: errorOf(signal, target), target };
}

function errorOf(signal: Term, target: Term): Term {
  // With the shared unit, a target in percent is a level and not a share of the signal.
  const unit = sharedUnit(signal, target);
  return add({ ...signal, unit }, { ...target, unit }, -1);
}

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

/** The size of the mean error. Without a window, over the last tenth of the run. */
export const steadyError: Measure = {
  parameters: 'signal, target',
  create(call) {
    const error = errorOf(call.term(), call.term());
    const { from = constant(0.9 * call.context.duration, termUnit('s')), to } = call.window();
    return magnitude(trackMean(call, error, { from, to }));
  },
};

/** The integrated absolute error. The target may be a signal too. */
export const iae: Measure = {
  parameters: 'signal, target',
  create(call) {
    const error = errorOf(call.term(), call.term());
    const area = trackIntegral(call, magnitude(error));
    // A speed's integral is an angle, but nobody thinks of its error in degrees.
    const { factor, exponent, label } = error.unit;
    return label === 'rpm' ? { ...area, unit: { ...area.unit, factor, exponent, label: 'rpm*s' } } : area;
  },
};
