import type { Spectrum } from '../../../sim-core/analysis/timeline/spectrum.ts';

/** The lines up to `highest` Hz, at most `most` of them. Each is the tallest of those that it stands for. */
export function tallestLines(
  { resolution, amplitudes }: Spectrum,
  highest: number,
  most: number,
): { x: number[]; y: number[] } {
  const count = Math.min(amplitudes.length, Math.floor(highest / resolution) + 1);
  const group = Math.ceil(count / most);
  const lines: number[] = [];
  for (let first = 0; first < count; first += group) {
    let tallest = first;
    for (let i = first; i < Math.min(count, first + group); i++)
      if (amplitudes[i] > amplitudes[tallest]) tallest = i;
    lines.push(tallest);
  }
  return { x: lines.map((line) => line * resolution), y: lines.map((line) => amplitudes[line]) };
}

/** The tallest line but for the mean. */
export function peakOf({ resolution, amplitudes }: Spectrum): { frequency: number; amplitude: number } {
  let tallest = 1;
  for (let i = 2; i < amplitudes.length; i++) if (amplitudes[i] > amplitudes[tallest]) tallest = i;
  return { frequency: tallest * resolution, amplitude: amplitudes[tallest] };
}
