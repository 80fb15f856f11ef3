import { hex } from '../../../sim-core/firmware/hex-record.ts';
import { formatValue } from '../../../sim-core/base/units/quantity.ts';

/** A unit as it is printed, from the spelling that files use. It still reads back the same. */
export function printedUnit(text: string): string {
  return text
    .replaceAll('*', '·')
    .replaceAll('^2', '²')
    .replace(/\bu(?=[sAVHFNJ]\b)/, 'µ')
    .replace(/ohm\b/, 'Ω')
    .replace('degC', '°C');
}

export function showValue(value: number | undefined, unit: string, digits = 4): string {
  if (value === undefined || Number.isNaN(value)) return '–';
  return printedUnit(formatValue(value, unit, digits));
}

const TIME_UNITS = [
  { unit: 's', size: 1 },
  { unit: 'ms', size: 1e-3 },
  { unit: 'µs', size: 1e-6 },
  { unit: 'ns', size: 1e-9 },
];

/** The largest unit in which `seconds` is at least 1. Zero is in milliseconds. */
export function timeUnit(seconds: number): { unit: string; size: number } {
  if (seconds === 0) return TIME_UNITS[1];
  return TIME_UNITS.find(({ size }) => Math.abs(seconds) >= size * (1 - 1e-9)) ?? TIME_UNITS[3];
}

/** The decimals that show a step of this size. */
export const decimalsFor = (step: number): number =>
  Math.min(12, Math.max(0, Math.ceil(-Math.log10(step) - 1e-6)));

/** With as many decimals as it takes to tell apart times that differ by `resolution`. */
export function showTime(seconds: number, resolution = 1e-6): string {
  const { unit, size } = timeUnit(seconds);
  return `${(seconds / size).toFixed(decimalsFor(resolution / size))} ${unit}`;
}

/** With as many digits as addresses of this width have. */
export const addressDigits = (address: number, bits: number): string => hex(address, Math.ceil(bits / 4));

export const showAddress = (address: number, bits = 16): string => `$${addressDigits(address, bits)}`;

/** `short-circuit` as `Short circuit`. */
export const titleOf = (name: string): string => name[0].toUpperCase() + name.slice(1).replaceAll('-', ' ');

export const axisTitle = ({ name, unit }: { name: string; unit: string }): string =>
  unit ? `${name} [${printedUnit(unit)}]` : name;
