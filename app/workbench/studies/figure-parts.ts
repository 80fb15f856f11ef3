import type { ColorBar } from 'plotly.js';
import { theme, token } from '../ui/theme.ts';

// One hue from faint to strong, so that order survives colour blindness and the red of a failure stands out.
const RAMPS = {
  light: ['#e6f0fb', '#a5c8ee', '#5f9bdc', '#2a68b8', '#123a78'],
  dark: ['#16263f', '#214a80', '#3577c2', '#6aaaee', '#c3e0ff'],
};

/** Strong is high, unless `strongIsLow`. */
export function colourScale(strongIsLow = false): [number, string][] {
  // The faintest would not show as a dot.
  const ramp = strongIsLow ? RAMPS[theme.value].slice(1).reverse() : RAMPS[theme.value];
  return ramp.map((colour, i) => [i / (ramp.length - 1), colour]);
}

export function colourBar(title: string): Partial<ColorBar> {
  return { title: { text: title, side: 'right' }, thickness: 10, outlinewidth: 0, exponentformat: 'SI' };
}

export const selectionRing = (): object => ({
  symbol: 'circle-open',
  size: 16,
  color: token('text'),
  line: { width: 2 },
});
