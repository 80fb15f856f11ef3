import { expect, test } from 'vitest';
import { Buckets } from './buckets.ts';
import { samplesFor, spectrumOf, type SpectrumWindow } from './spectrum.ts';
import { tapeOf } from './testing/runs.ts';

/** Of a wave that is 12 for the first 30 % of each period, and else 0. */
function pwmSpectrum(frequency: number, duration: number, window: SpectrumWindow) {
  const periods = Array.from({ length: Math.ceil(frequency * duration) + 1 });
  const tape = tapeOf(
    periods.flatMap(
      () =>
        [
          [0.3 / frequency, 12],
          [0.7 / frequency, 0],
        ] as const,
    ),
  );
  const count = samplesFor(duration);
  const buckets = new Buckets(0, duration / count, count);
  buckets.add(tape, 0, duration);
  return spectrumOf(
    buckets.sum.map((sum) => sum / buckets.width),
    duration,
    window,
  );
}

const harmonic = (n: number) => Math.abs((24 * Math.sin(0.3 * Math.PI * n)) / (Math.PI * n));

test.each([
  ['flat-top', 16_025],
  ['hann', 16_000],
  ['none', 16_000],
] as const)('with the window %s, PWM of %d Hz has the lines of its Fourier series', (window, frequency) => {
  const { amplitudes, resolution } = pwmSpectrum(frequency, 0.02, window);
  expect(resolution).toBe(50);
  expect(amplitudes[0]).toBeCloseTo(3.6, 2);
  for (const n of [1, 2, 3, 5])
    expect(amplitudes[Math.round((n * frequency) / resolution)] / harmonic(n)).toBeCloseTo(1, 2);
  // Nothing of note is folded down below the first line.
  expect(Math.max(...amplitudes.subarray(1, 300))).toBeLessThan(harmonic(1) / 500);
});
