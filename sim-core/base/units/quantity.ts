import { InputError } from '../input-error.ts';
import { DIMENSIONS, type Dimension, type DimensionInfo } from './dimensions.ts';
import { finite, formatNumber, splitNumber } from './number-text.ts';
import { ANGLE_DIMENSION, convert, findUnit, NO_UNIT, parseUnit, sameDimensions, type Unit } from './unit.ts';

export type { Dimension };

const ALL_DIMENSIONS: readonly DimensionInfo[] = Object.values(DIMENSIONS);
const KELVIN_AT_ZERO_CELSIUS = 273.15;

/** The value in SI; a temperature in °C. */
export function parseQuantity(text: string | number, dimension: Dimension): number {
  return parseIn(text, DIMENSIONS[dimension].si);
}

/** A number without a unit: also `$1F`, `0x1F` and `0,5`. */
export function parseNumber(text: string | number): number {
  const { value, unit } = splitNumber(text);
  if (unit !== '') throw new InputError(`"${text}" should be a plain number, without a unit.`);
  return value;
}

/** The value expressed in `unit`. A unit that we do not know, such as `counts`, converts only to itself. */
export function parseIn(text: string | number, unit: string): number {
  const written = splitNumber(text);
  const target = findUnit(unit);
  if (!target) {
    if (written.unit === '' || written.unit === unit) return written.value;
    throw new InputError(`"${text}" should be a number of ${unit}.`);
  }
  // A flux linkage and a torque constant have the same dimensions.
  const info = ALL_DIMENSIONS.find(({ si }) => si === unit) ?? dimensionOf(target.dimensions);
  const isTemperature = info === DIMENSIONS.temperature;
  // Zero is the same in every unit, but for temperatures.
  if (written.unit === '' && (info === DIMENSIONS.ratio || (written.value === 0 && !isTemperature))) {
    if (unit !== '%' || written.value === 0) return written.value;
  }
  const example = `${written.value} ${exampleUnit(unit, info)}`.trim();
  if (written.unit === '') {
    throw new InputError(`"${text}" is ambiguous without a unit. Write it like "${example}".`);
  }
  if (isTemperature && /^(° ?|deg)F$/.test(written.unit)) return (written.value - 32) / 1.8;
  const source = [false, true]
    .map((asForce) => parseUnit(written.unit, asForce))
    .find((reading) => fits(reading, written.unit, target, info));
  if (!source) throw wrongDimension(String(text), written.unit, target, info, example);
  const offset = isTemperature ? Number(unit === 'K') - Number(written.unit === 'K') : 0;
  return finite(convert(written.value, source, target) + offset * KELVIN_AT_ZERO_CELSIUS, text);
}

export function dimensionOf(dimensions: readonly number[]): DimensionInfo | undefined {
  return ALL_DIMENSIONS.find(({ si }) => sameDimensions(parseUnit(si).dimensions, dimensions));
}

function exampleUnit(unit: string, info: DimensionInfo | undefined): string {
  if (!info || unit !== info.si || unit === '') return unit;
  const usual = ['ms', 'mH', 'uF', 'mN*m', 'mN*m/A', unit].find((name) => info.shown.includes(name));
  return usual ?? info.shown[0];
}

const differOnlyInAngle = (a: Unit, b: Unit): boolean =>
  a.dimensions.every((power, i) => i === ANGLE_DIMENSION || power === b.dimensions[i]);

function fits(source: Unit, spelling: string, target: Unit, info: DimensionInfo | undefined): boolean {
  if (sameDimensions(source.dimensions, target.dimensions)) return true;
  // Per hertz or per minute counts turns, not radians.
  if (!info?.impliedRadians || /hz|min/i.test(spelling)) return false;
  return source.dimensions[ANGLE_DIMENSION] === 0 && differOnlyInAngle(source, target);
}

function wrongDimension(
  text: string,
  spelling: string,
  target: Unit,
  info: DimensionInfo | undefined,
  example: string,
): InputError {
  const source = parseUnit(spelling);
  const wanted = info?.noun;
  const given = dimensionOf(source.dimensions)?.noun;
  const problem =
    given && wanted ? `is ${given}, not ${wanted}` : wanted ? `is not ${wanted}` : 'has the wrong unit';
  const trap = differOnlyInAngle(source, target)
    ? ' Turns and radians differ by 2π, so the unit must say which.'
    : '';
  return new InputError(`"${text}" ${problem}.${trap} Write it like "${example}".`);
}

/** The largest of the units in which the value is at least 1. Zero takes the SI unit if that is among them. */
function bestUnit(value: number, from: Unit, { shown, si }: DimensionInfo, digits: number): string {
  if (value === 0) return shown.includes(si) ? si : shown[0];
  const reaches = (unit: string): boolean =>
    Math.abs(Number(convert(value, from, parseUnit(unit)).toPrecision(digits))) >= 1;
  return shown.findLast(reaches) ?? shown[0];
}

/**
 * For files and fields. A value that was typed with up to 12 digits keeps them all, and so parses back
 * as it was; any other is rounded to 6.
 */
export function formatQuantity(si: number, dimension: Dimension): string {
  const unit = bestUnit(si, NO_UNIT, DIMENSIONS[dimension], 12);
  const value = convert(si, NO_UNIT, parseUnit(unit));
  const typed = Math.abs(Number(value.toPrecision(12)) - value) <= 1e-15 * Math.abs(value);
  return `${formatNumber(value, typed ? 12 : 6)} ${unit}`;
}

/** In SI. What a run works out in ones and hundreds carries less rounding than this. */
export const ROUNDING = 1e-12;

/** Not a plain number, an inertia or an I²t, for instance: those can truly be smaller. */
const WORKED_OUT: readonly (DimensionInfo | undefined)[] = (
  ['time', 'voltage', 'current', 'torque', 'speed', 'angle', 'power', 'energy', 'temperature'] as const
).map((name) => DIMENSIONS[name]);

/** Zero for a value that is only rounding, such as the 1e-15 A of an open phase. */
export function withoutRounding(value: number, unit: string): number {
  const known = findUnit(unit);
  if (!known || !(Math.abs(value) < 1 && Math.abs(convert(value, known, NO_UNIT)) < ROUNDING)) return value;
  return unit === '%' || WORKED_OUT.includes(dimensionOf(known.dimensions)) ? 0 : value;
}

/** For people: a value in `unit`, rounded, with a prefix where the unit usually takes one. */
export function formatValue(exact: number, unit: string, digits = 4): string {
  const value = withoutRounding(exact, unit);
  const info = ALL_DIMENSIONS.find(({ si, shown }) => si === unit && shown.includes(unit));
  if (!info || !Number.isFinite(value)) return `${formatNumber(value, digits)} ${unit}`.trim();
  const best = bestUnit(value, NO_UNIT, info, digits);
  const number = formatNumber(convert(value, NO_UNIT, parseUnit(best)), digits);
  // An exponent and a prefix together would be hard to read.
  return number.includes('e') ? `${formatNumber(value, digits)} ${unit}` : `${number} ${best}`;
}
