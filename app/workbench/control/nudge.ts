import { formatNumber } from '../../../sim-core/base/units/number-text.ts';

/**
 * A number one step up or down. A step is one in its second digit, so it suits any size, but never less
 * than `finest`. Undefined if the text is not a plain number.
 */
export function nudge(text: string, direction: number, finest: number): string | undefined {
  const value = text.trim() === '' ? NaN : Number(text);
  if (Number.isNaN(value)) return undefined;
  // Going towards zero from 100, the step is that of 99.
  const size = Math.abs(value) * (direction * value < 0 ? 0.999 : 1.001);
  const step = Math.max(finest, 10 ** (Math.floor(Math.log10(size)) - 1));
  return formatNumber(value + direction * step, 10);
}
