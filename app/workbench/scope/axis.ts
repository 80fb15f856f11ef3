import { decimalsFor, printedUnit, showTime, timeUnit } from '../ui/format.ts';

export type Range = readonly [from: number, to: number];

export interface Ticks {
  values: number[];
  labels: string[];
}

/** The smallest of 1, 2 and 5 times a power of ten that is at least `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return Number(
    (power * ([1, 2, 5].find((digit) => digit * power >= least * (1 - 1e-9)) ?? 10)).toPrecision(1),
  );
}

function multiples([from, to]: Range, step: number): number[] {
  const first = Math.ceil(from / step - 1e-6);
  const count = Math.floor(to / step + 1e-6) - first + 1;
  return Array.from({ length: Math.max(0, count) }, (_, i) => (first + i) * step);
}

/**
 * Labels count from `origin`. Unless that is given it is zero, or a round time just before a window so narrow
 * that its labels would differ only in their last digits. `caption` then names it.
 */
export function timeTicks([from, to]: Range, most: number, origin?: number): Ticks & { caption: string } {
  const step = roundStep((to - from) / most);
  const grain = 10 ** Math.ceil(Math.log10(to - from) + 0.5);
  const zero = origin ?? (to / step > 1e5 ? Math.floor(from / grain + 1e-9) * grain : 0);
  const offsets = multiples([from - zero, to - zero], step);
  const { unit, size } = timeUnit(Math.max(zero - from, to - zero));
  return {
    values: offsets.map((offset) => zero + offset),
    labels: offsets.map((offset) => `${showFixed(offset / size, step / size)} ${unit}`),
    caption: zero === 0 ? '' : `${showTime(zero, origin === undefined ? grain : step / 10)} +`,
  };
}

const TAKES_MILLI = new Set(['A', 'V', 'N*m']);

/** Currents, voltages and torques below 1 are shown in thousandths, and `title` says so. */
export function scaleFor(largest: number, unit: string): { scale: number; title: string } {
  const milli = TAKES_MILLI.has(unit) && largest < 1;
  return { scale: milli ? 1000 : 1, title: printedUnit(milli ? `m${unit}` : unit) };
}

/** With the decimals that show a step of this size, a true minus sign, and no negative zero. */
export const showFixed = (value: number, step: number): string =>
  value.toFixed(decimalsFor(step)).replace(/^-([0.]+$)?/, (_, zero?: string) => zero ?? '−');

export function valueTicks([low, high]: Range, most: number, unit: string): Ticks & { title: string } {
  const step = roundStep((high - low) / most);
  const { scale, title } = scaleFor(Math.max(-low, high), unit);
  const values = multiples([low, high], step);
  return {
    values,
    labels: values.map((value) => showFixed(value * scale, step * scale)),
    title,
  };
}

/**
 * A range that holds the data with some air. `before` is kept while the data fills enough of it, so that the
 * axis of a live plot stands still.
 */
export function rangeAround([min, max]: Range, before?: Range): Range {
  if (!(min <= max)) return before ?? [-1, 1];
  const size = Math.max(-min, max);
  const flat = max - min <= Math.max(1e-6, size * 1e-5);
  const air = flat ? (size < 1e-6 ? 1 : size / 10) : (max - min) * (before ? 0.15 : 0.07);
  const range: Range = [min - air, max + air];
  const stillFits =
    before && before[0] < min && max < before[1] && range[1] - range[0] > (before[1] - before[0]) / 2;
  return stillFits ? before : range;
}
