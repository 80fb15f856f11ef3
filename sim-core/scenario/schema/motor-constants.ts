import type { BackEmf } from '../../../plant-models/components/machines/back-emf.ts';
import { emfShares } from '../../../plant-models/components/machines/motor-figures.ts';
import { InputError } from '../../base/input-error.ts';
import { DIMENSIONS } from '../../base/units/dimensions.ts';
import { formatQuantity, type Dimension } from '../../base/units/quantity.ts';
import { custom, EntryError, optional, type Field } from './structure.ts';
import { numeral, readQuantity, WRITTEN, type Range } from './values.ts';

// Data sheets give one figure in several ways. Catalogues print some of them side by side, each rounded to three digits.

const AGREE = 0.02;

/** The first of the keys' values that are given. Each is in the terms of the first key, and all must agree. */
export function agreed(dimension: Dimension, values: Record<string, number | undefined>): number {
  const keys = Object.keys(values);
  const list = `${keys.slice(0, -1).join(', ')} and ${keys.at(-1)}`;
  const [first, ...others] = keys.flatMap((key) =>
    values[key] === undefined ? [] : { key, value: values[key] },
  );
  if (!first) throw new InputError(`The motor needs one of ${list}.`);
  const odd = others.find(({ value }) => Math.abs(value / first.value - 1) > AGREE);
  if (!odd) return first.value;
  const [one, other] = [first, odd].map(({ value }) =>
    formatQuantity(value, dimension).replace(/^\S+/, (digits) =>
      String(Number(Number(digits).toPrecision(4))),
    ),
  );
  throw new EntryError(
    odd.key,
    `This means ${keys[0]} = ${other}, but "${first.key}" means ${one}. Give only one of ${list}.`,
  );
}

/** A constant whose unit says that its volts or amperes are those of a sine's RMS or peak. */
export interface Qualified {
  value: number;
  basis: 'rms' | 'peak';
}

const BASIS = /(?<=[VA])[ _]?\(?(rms|eff|peak|pk)\)?(?!\p{L})| \(?(rms|peak)\)?$/iu;

/** `45 Vrms/krpm` is `45 V/krpm` and `rms`. */
export function splitBasis(written: unknown): { plain: string | number; basis?: Qualified['basis'] } {
  const text = numeral(written);
  const [found] = BASIS.exec(String(text)) ?? [];
  if (!found) return { plain: text };
  return { plain: String(text).replace(found, ''), basis: /rms|eff/i.test(found) ? 'rms' : 'peak' };
}

function constant(
  dimension: Dimension,
  range: Range,
  description: string,
): Field<number | Qualified | undefined> {
  const title = DIMENSIONS[dimension].noun.replace(/^an? /, '');
  return optional(
    custom({ description, title, dimension, keywords: WRITTEN }, (written) => {
      const { plain, basis } = splitBasis(written);
      const value = readQuantity(plain, dimension, range);
      return basis ? { value, basis } : value;
    }),
  );
}

export const CONSTANT_FIELDS = {
  ke: constant(
    'ke',
    [1e-6, 1e3],
    'Back-EMF between terminals, per shaft speed: its peak, or with `Vrms` its RMS. Give one of ke, kt, kv and fluxLinkage.',
  ),
  kt: constant(
    'kt',
    [1e-6, 1e3],
    'The six-step torque constant: ke = kt for a trapezoid, kt·π/3 for a sine. With `Arms` or `Apk`, per ampere of a sine phase current.',
  ),
  kv: constant('kv', [1e-3, 1e6], 'The six-step speed constant: 1/kt. With `Vrms` or `Vpk`, 1/ke.'),
  fluxLinkage: constant(
    'fluxLinkage',
    [1e-9, 1e3],
    "The magnets' peak flux per phase of the equivalent star.",
  ),
};
export type MotorConstant = keyof typeof CONSTANT_FIELDS;
export const MOTOR_CONSTANTS = Object.keys(CONSTANT_FIELDS) as MotorConstant[];
export type Constants = Partial<Record<MotorConstant, number | Qualified>>;

/** Sheets give RMS figures and flux linkages for machines with a sine's back-EMF. */
export function impliesSine(name: string, basis: Qualified['basis'] | undefined): boolean {
  return name === 'fluxLinkage' || basis === 'rms' || (name === 'kt' && basis === 'peak');
}

export function keFrom(
  name: MotorConstant,
  given: number | Qualified,
  motor: BackEmf & { polePairs: number },
): number {
  const { value, basis } = typeof given === 'object' ? given : { value: given, basis: undefined };
  if (name === 'ke' && basis !== 'rms') return value;
  const { sixStep, rms, fundamental } = emfShares(motor);
  if (name === 'ke') return value / rms;
  if (name === 'kv' && basis) return 1 / value / (basis === 'rms' ? rms : 1);
  if (sixStep < 0.1)
    throw new EntryError(
      name,
      'This table gives next to no forward torque in six steps. Give its size as ke.',
    );
  if (name === 'fluxLinkage')
    return (motor.polePairs * value * (basis === 'rms' ? Math.SQRT2 : 1)) / fundamental;
  if (name === 'kv') return 1 / value / sixStep;
  if (basis === 'peak' && motor.shape !== 'sine') {
    throw new EntryError(
      name,
      'Per peak ampere is ambiguous unless the shape is a sine. Write A for six steps, or Arms for a sine current.',
    );
  }
  return value / (basis ? 1.5 * fundamental * (basis === 'rms' ? Math.SQRT2 : 1) : sixStep);
}

export function backEmfConstant(constants: Constants, motor: BackEmf & { polePairs: number }): number {
  const values = MOTOR_CONSTANTS.map(
    (name) => [name, constants[name] && keFrom(name, constants[name], motor)] as const,
  );
  return agreed('ke', Object.fromEntries(values));
}
