import { sixStepShare } from '../../../plant-models/motor-figures.ts';
import type { MotorParameters } from '../../../plant-models/parameters.ts';
import { InputError } from '../../base/input-error.ts';
import { formatQuantity } from '../../base/units/quantity.ts';
import { pick } from '../tree.ts';
import { ANGLE, PASSIVE } from './ranges.ts';
import { EntryError, list, mapping, optional, refined, withDefault } from './structure.ts';
import { choice, plainNumber, quantity, text, wholeNumber } from './values.ts';

export const MOTOR_CONSTANTS = ['ke', 'kt', 'kv'] as const;
type MotorConstant = (typeof MOTOR_CONSTANTS)[number];

export const NO_HALL_OFFSETS = ['0 deg', '0 deg', '0 deg'];

/** Catalogues print kt and kv both, each rounded to three digits. */
const CONSTANTS_AGREE = 0.02;

const placement = refined(
  quantity('angle', ANGLE, 'Electrical spacing of the sensors: 120 deg or 60 deg.'),
  (angle) => {
    const exact = [(2 * Math.PI) / 3, Math.PI / 3].find((known) => Math.abs(known - angle) < 0.01);
    if (exact === undefined) throw new InputError('The sensors stand 120 deg or 60 deg apart.');
    return exact;
  },
);

export const MOTOR_FIELDS = {
  extends: optional(text('A preset or a motor file. The keys given here replace its own.', 'preset or file')),
  description: optional(text('For people.')),
  source: optional(text('Where the figures come from.')),
  resistance: quantity('resistance', [1e-5, 1e5], 'Terminal to terminal, as catalogues print it.'),
  inductance: quantity('inductance', [1e-8, 100], 'Terminal to terminal.'),
  ke: optional(
    quantity(
      'ke',
      [1e-6, 1e3],
      'Peak back-EMF, terminal to terminal, per shaft speed. Give one of ke, kt and kv.',
    ),
  ),
  kt: optional(
    quantity('kt', [1e-6, 1e3], 'The six-step torque constant. ke = kt for a trapezoid, kt·π/3 for a sine.'),
  ),
  kv: optional(quantity('kv', [1e-3, 1e6], 'The six-step speed constant: 1/kt.')),
  shape: withDefault(
    choice(['trapezoid', 'sine', 'table'], 'Of the back-EMF. The trapezoid has a 120° flat top.'),
    'trapezoid',
  ),
  table: optional(
    list(
      plainNumber(),
      { least: 6, most: 3600 },
      "For `shape: table`: phase A's back-EMF at even steps over one electrical turn from 0°, in any scale. The constant sets its size.",
    ),
  ),
  polePairs: wholeNumber([1, 200], 'Half the number of magnet poles.'),
  inertia: quantity('inertia', [1e-12, 1e4], 'Of the rotor.'),
  friction: withDefault(quantity('torque', PASSIVE, 'Dry friction.'), '0 mN*m'),
  damping: withDefault(quantity('damping', PASSIVE, 'Viscous friction.'), '0 N*m*s/rad'),
  cogging: optional(
    mapping({
      torque: quantity('torque', PASSIVE, 'Peak.'),
      periods: wholeNumber([1, 10_000], 'Per shaft turn.'),
    }),
  ),
  thermal: optional(
    mapping(
      {
        resistance: quantity('thermalResistance', [1e-4, 1e4], 'Winding to ambient.'),
        timeConstant: quantity('time', [1e-3, 1e6], 'Of the winding.'),
        ambient: withDefault(
          quantity('temperature', [-100, 300], 'At which `motor.resistance` holds.'),
          '25 degC',
        ),
        coefficient: withDefault(
          quantity('temperatureCoefficient', [0, 0.1], "The resistance's rise."),
          '0.39 %/K',
        ),
      },
      { description: 'Lets the winding heat up.' },
    ),
  ),
  halls: withDefault(
    mapping({
      placement: withDefault(placement, '120 deg'),
      offsets: withDefault(
        list(
          quantity('angle', ANGLE, ''),
          { least: 3, most: 3 },
          'Electrical, for A, B and C. Positive switches later going forward.',
        ),
        NO_HALL_OFFSETS,
      ),
    }),
    {},
  ),
  encoder: optional(
    mapping({ lines: wholeNumber([1, 100_000], 'Of a quadrature encoder, per shaft turn.') }),
  ),
};

export function keFrom(
  constant: MotorConstant,
  value: number,
  motor: Pick<MotorParameters, 'shape' | 'table'>,
): number {
  if (constant === 'ke') return value;
  const share = sixStepShare(motor);
  if (share < 0.1) {
    throw new EntryError(
      constant,
      'This table gives next to no forward torque in six steps. Give its size as ke.',
    );
  }
  return (constant === 'kt' ? value : 1 / value) / share;
}

function backEmfConstant(
  motor: Partial<Record<MotorConstant, number>> & Pick<MotorParameters, 'shape' | 'table'>,
): number {
  const [first, ...others] = MOTOR_CONSTANTS.flatMap((name) => {
    const value = motor[name];
    return value === undefined ? [] : [{ name, ke: keFrom(name, value, motor) }];
  });
  if (!first) throw new InputError('The motor needs one of ke, kt and kv.');
  const odd = others.find(({ ke }) => Math.abs(ke / first.ke - 1) > CONSTANTS_AGREE);
  if (!odd) return first.ke;
  const [one, other] = [first, odd].map(({ ke }) => formatQuantity(Number(ke.toPrecision(4)), 'ke'));
  throw new EntryError(
    odd.name,
    `This means ke = ${other}, but "${first.name}" means ${one}. Give only one of ke, kt and kv.`,
  );
}

export const motor = refined(mapping(MOTOR_FIELDS), (written): MotorParameters => {
  const { shape, table, halls } = written;
  if (shape === 'table' && !table)
    throw new EntryError('shape', 'This shape needs "table", the list of its values.');
  if (shape !== 'table' && table) throw new EntryError('table', 'A table is used only with "shape: table".');
  if (table?.every((value) => value === table[0]))
    throw new EntryError('table', 'These values are all the same.');
  const [a, b, c] = halls.offsets;
  return {
    ...pick(written, ['resistance', 'inductance', 'shape', 'table', 'polePairs', 'inertia']),
    ...pick(written, ['friction', 'damping', 'cogging', 'thermal', 'encoder']),
    ke: backEmfConstant(written),
    halls: { placement: halls.placement, offsets: [a, b, c] },
  };
});
