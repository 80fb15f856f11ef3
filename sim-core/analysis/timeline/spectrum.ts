import FFT from 'fft.js';

export interface Spectrum {
  /** Hz between lines. The first line is at 0 Hz. */
  resolution: number;
  /** The peak value of a sine at each line, in the signal's unit. The first is the mean's size. */
  amplitudes: Float32Array;
}

/** A flat top reads a sine's height within 0.1 % wherever it falls between lines; Hann parts close lines better. */
const WINDOWS = {
  'flat-top': [0.21557895, -0.41663158, 0.277263158, -0.083578947, 0.006947368],
  hann: [0.5, -0.5],
  none: [1],
};
export type SpectrumWindow = keyof typeof WINDOWS;

/** Seconds. With steps this short, what is left of the switching harmonics that alias is negligible. */
const LONGEST_STEP = 2e-6;
const MOST_SAMPLES = 2 ** 20;
/** Seconds. */
export const LONGEST_STRETCH = LONGEST_STEP * MOST_SAMPLES;

export function samplesFor(duration: number): number {
  return Math.min(MOST_SAMPLES, 2 ** Math.max(12, Math.ceil(Math.log2(duration / LONGEST_STEP))));
}

/**
 * `means` holds the signal's mean over each of a power of two of equal steps. Averaging damps what would
 * alias; the droop that it causes is undone, and only lines below a quarter of the sampling rate are kept.
 */
export function spectrumOf(means: ArrayLike<number>, duration: number, window: SpectrumWindow): Spectrum {
  const count = means.length;
  const terms = WINDOWS[window];
  const weights = new Float64Array(count);
  let mean = 0;
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < terms.length; k++) weights[i] += terms[k] * Math.cos((2 * Math.PI * k * i) / count);
    mean += (weights[i] * means[i]) / (terms[0] * count);
  }
  // The mean is taken out first, or the window would smear it over the lowest lines.
  const weighted = weights.map((weight, i) => weight * (means[i] - mean));
  const lines = new Float64Array(2 * count);
  new FFT(count).realTransform(lines, weighted);

  const amplitudes = new Float32Array(count / 4);
  amplitudes[0] = Math.abs(mean);
  for (let line = 1; line < amplitudes.length; line++) {
    const angle = (Math.PI * line) / count;
    const droop = Math.sin(angle) / angle;
    amplitudes[line] = (2 * Math.hypot(lines[2 * line], lines[2 * line + 1])) / (terms[0] * count * droop);
  }
  return { resolution: 1 / duration, amplitudes };
}
