import { cubicAt, newCubic } from '../../../plant-models/cubic.ts';
import { InputError } from '../../base/input-error.ts';
import { multiply } from '../expression/arithmetic.ts';
import { commensurable, termUnit } from '../expression/term-unit.ts';
import { constant, waveformOf, type Waveform } from '../expression/term.ts';
import type { Measure } from '../call.ts';
import { areaUnder } from './integral.ts';
import type { Accumulator } from '../tracker.ts';

const HIGHEST_HARMONIC = 40;
/** Every period is summed into the same bins, so memory does not grow with the window. */
const BINS = 2048;
/** A window of exactly so many periods may fall short of the last one by rounding. */
const BIN_ROUNDING = 1e-6;
/** Above this the bins would be shorter than a nanosecond or so, and a run would crawl. */
const HIGHEST_FUNDAMENTAL = 100e3;

function distortionOf(bins: Float64Array): number {
  const sines = bins.map((_, bin) => Math.sin((2 * Math.PI * bin) / BINS));
  const powers = Array.from({ length: HIGHEST_HARMONIC }, (_, i) => {
    const step = (2 * Math.PI * (i + 1)) / BINS;
    let real = 0;
    let imaginary = 0;
    for (let bin = 0; bin < BINS; bin++) {
      real += bins[bin] * sines[((i + 1) * bin + BINS / 4) % BINS];
      imaginary += bins[bin] * sines[((i + 1) * bin) % BINS];
    }
    // Averaging over a bin weakens each harmonic by a known factor.
    return (real ** 2 + imaginary ** 2) / (Math.sin(step / 2) / (step / 2)) ** 2;
  });
  const [fundamental, ...harmonics] = powers;
  const size = bins.reduce((sum, value) => sum + Math.abs(value), 0);
  if (Math.sqrt(fundamental) <= 1e-9 * size) return NaN;
  return Math.sqrt(harmonics.reduce((sum, power) => sum + power) / fundamental);
}

/** Only changes of `turns` within a segment count, so it may wrap between them. */
function folding(turns: Waveform): Accumulator {
  const phase = newCubic();
  const state = {
    period: new Float64Array(BINS),
    total: new Float64Array(BINS),
    periods: 0,
    bin: 0,
    filled: 0,
    travelled: 0,
    advanced: 0,
    distortion: NaN,
    distortionPeriods: 0,
  };

  function closeBin(): void {
    state.filled -= 1;
    if (++state.bin < BINS) return;
    for (let bin = 0; bin < BINS; bin++) state.total[bin] += state.period[bin];
    state.period.fill(0);
    state.bin = 0;
    state.periods++;
  }

  const reversed = (): boolean => Math.abs(state.advanced) < 0.99 * state.travelled;

  return {
    state,
    add(cubic, stretch) {
      const length = stretch.end - stretch.start;
      turns(stretch, phase);
      phase[0] = 0;
      // Bins per second, on average; the steps below follow the phase itself.
      const rate = (BINS * Math.abs(cubicAt(phase, length))) / length;
      let turned = 0;
      let area = 0;
      for (let s = 0; s < length && rate > 0;) {
        const binEnd = s + (1 - state.filled) / rate;
        const next = binEnd < length ? binEnd : length;
        const nextTurned = cubicAt(phase, next);
        const nextArea = areaUnder(cubic, next);
        const change = BINS * (nextTurned - turned);
        state.period[state.bin] += (Math.abs(change) * (nextArea - area)) / (next - s);
        state.filled += Math.abs(change);
        state.travelled += Math.abs(change);
        state.advanced += change;
        while (state.filled >= 1 - BIN_ROUNDING) closeBin();
        s = next;
        turned = nextTurned;
        area = nextArea;
      }
    },
    result() {
      if (state.distortionPeriods !== state.periods) state.distortion = distortionOf(state.total);
      state.distortionPeriods = state.periods;
      return reversed() ? NaN : state.distortion;
    },
    explain() {
      if (state.periods === 0) return { problem: 'has no whole period of the fundamental in its window' };
      if (reversed()) return { problem: 'has no steady fundamental: the rotor turned both ways' };
      return Number.isNaN(state.distortion) ? { problem: 'found no fundamental in the signal' } : {};
    },
  };
}

/**
 * Harmonics 2 to 40 against the fundamental, over whole periods. The fundamental follows the rotor's electrical
 * angle unless a frequency is given.
 */
export const thd: Measure = {
  parameters: 'signal',
  create(call) {
    const waveform = call.term();
    const given = call.optional(({ unit }) => commensurable(unit, termUnit('Hz')));
    if (given && !(given.form === 'constant' && given.value() > 0 && given.value() <= HIGHEST_FUNDAMENTAL)) {
      throw new InputError('The fundamental must be a fixed frequency, above 0 and up to 100 kHz.');
    }
    const { outOfStep } = call.context;
    if (!given && outOfStep)
      throw new InputError(`Give the fundamental, as in thd(ia, 50 Hz): ${outOfStep}.`);
    const turns = given
      ? multiply(call.signal('time'), given, 1)
      : multiply(call.signal('angle'), constant(2 * Math.PI, termUnit('rad')), -1);
    return call.track({ accumulator: folding(waveformOf(turns)), waveform, unit: termUnit('%') });
  },
};
