import { DIMENSIONS } from '../../base/units/dimensions.ts';
import { dimensionOf } from '../../base/units/quantity.ts';
import {
  ANGLE_DIMENSION,
  convert,
  findUnit,
  NO_UNIT,
  parseUnit,
  sameDimensions,
  type Unit,
} from '../../base/units/unit.ts';

/** Terms are worked out in SI. `label` is the unit that a result is shown in, and the rest is its size. */
export interface TermUnit extends Unit {
  label: string;
}

const [MASS, LENGTH, TIME, CURRENT, TEMPERATURE] = [0, 1, 2, 3, 4];

export const PLAIN: TermUnit = { ...NO_UNIT, label: '' };

/** A unit that we do not know, such as a variable's `counts`, labels a plain number. */
export function termUnit(label: string): TermUnit {
  const unit = findUnit(label);
  if (!unit) return { ...NO_UNIT, label };
  const asForce = parseUnit(label, true);
  return { ...(!dimensionOf(unit.dimensions) && dimensionOf(asForce.dimensions) ? asForce : unit), label };
}

export const toSi = (value: number, unit: Unit): number => convert(value, unit, NO_UNIT);

/** Rounded to 15 digits, so that the way to SI and back leaves 2000 rpm as it was. */
export const fromSi = (si: number, unit: Unit): number => Number(convert(si, NO_UNIT, unit).toPrecision(15));

export const isPlain = (unit: Unit): boolean => sameDimensions(unit.dimensions, NO_UNIT.dimensions);

/** Radians tell a speed from a frequency, but not torque times speed from a power. */
export function commensurable(a: Unit, b: Unit): boolean {
  const mechanical = a.dimensions[MASS] !== 0;
  return a.dimensions.every((power, i) => power === b.dimensions[i] || (mechanical && i === ANGLE_DIMENSION));
}

export function describeUnit(unit: TermUnit): string {
  return dimensionOf(unit.dimensions)?.noun ?? `a value in ${unit.label}`;
}

/** In the base units of the trade: volts, amperes and seconds. */
function spell(dimensions: readonly number[]): string {
  const mass = dimensions[MASS];
  const powers = Object.entries({
    V: mass,
    A: dimensions[CURRENT] + mass,
    m: dimensions[LENGTH] - 2 * mass,
    K: dimensions[TEMPERATURE],
    rad: dimensions[ANGLE_DIMENSION],
    s: dimensions[TIME] + 3 * mass,
  });
  const side = (sign: number): string[] =>
    powers
      .filter(([, power]) => power * sign > 0)
      .map(([symbol, power]) => (power === sign ? symbol : `${symbol}^${power * sign}`));
  return [side(1).join('*') || '1', ...side(-1)].join('/');
}

/** The unit that a worked-out value is shown in. */
function unitFor(dimensions: readonly number[], mayBeTorque: boolean): TermUnit {
  const withoutAngle = dimensions.with(ANGLE_DIMENSION, 0);
  const info = dimensionOf(dimensions) ?? (dimensions[MASS] === 0 ? undefined : dimensionOf(withoutAngle));
  if (!info) return { ...NO_UNIT, dimensions, label: spell(dimensions) };
  if (info === DIMENSIONS.ratio) return PLAIN;
  if (info === DIMENSIONS.torque && !mayBeTorque) return termUnit('J');
  return termUnit(info.shown.includes(info.si) ? info.si : info.shown[0]);
}

/** a · b^power. */
export function productUnit(a: TermUnit, b: TermUnit, power: number): TermUnit {
  const dimensions = a.dimensions.map((own, i) => own + power * b.dimensions[i] || 0);
  if (isPlain(b)) return isPlain(a) && power < 0 && b.label === a.label ? PLAIN : a;
  if (isPlain(a) && power === 1) return b;
  // A torque and an energy have one dimension: what came of a power and a time is an energy.
  const timed = [a, b].some((unit) => dimensionOf(unit.dimensions) === DIMENSIONS.time);
  return unitFor(dimensions, !timed);
}
