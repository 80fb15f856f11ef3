import { largestSouth } from '../../../plant-models/components/machines/flux.ts';
import { emfShares } from '../../../plant-models/components/machines/motor-figures.ts';
import type { InductionMotor, MotorParameters, SynchronousMotor } from '../../../plant-models/parameters.ts';
import { InputError } from '../../base/input-error.ts';
import { pick } from '../tree.ts';
import { agreed, backEmfConstant, CONSTANT_FIELDS, impliesSine, MOTOR_CONSTANTS } from './motor-constants.ts';
import { rmsVoltage } from './power.ts';
import { ANGLE, PASSIVE, TEMPERATURE } from './ranges.ts';
import {
  EntryError,
  list,
  mapping,
  optional,
  refined,
  usually,
  withDefault,
  type Field,
} from './structure.ts';
import { choice, filePath, plainNumber, quantity, text, wholeNumber } from './values.ts';

export const USUAL_AMBIENT = '25 degC';
export const RESISTANCES = ['resistance', 'phaseResistance', 'statorResistance'];
export const NO_HALL_OFFSETS = ['0 deg', '0 deg', '0 deg'];

const placement = refined(
  quantity('angle', ANGLE, 'Electrical spacing of the sensors: 120 deg or 60 deg.'),
  (angle) => {
    const exact = [(2 * Math.PI) / 3, Math.PI / 3].find((known) => Math.abs(known - angle) < 0.01);
    if (exact === undefined) throw new InputError('The sensors stand 120 deg or 60 deg apart.');
    return exact;
  },
);

const ohms = (description: string): Field<number | undefined> =>
  optional(quantity('resistance', [1e-5, 1e5], description));
const henries = (description: string): Field<number | undefined> =>
  optional(quantity('inductance', [1e-8, 100], description));

const saturation = refined(
  mapping(
    {
      current: quantity(
        'current',
        [1e-3, 1e5],
        'At which the two shares were measured: the peak phase current.',
      ),
      north: quantity(
        'ratio',
        [0.2, 0.999],
        "The share of ld that is left when that current adds to the magnet's flux.",
      ),
      south: quantity('ratio', [0.2, 2], 'The share when it opposes the magnet.'),
    },
    { description: 'For those who have no flux map. [Motors](motors.md#saturation) says how to measure it.' },
  ),
  (written) => {
    const most = Math.floor(1000 * largestSouth(written.north)) / 10;
    if (written.south < written.north)
      throw new EntryError(
        'south',
        'Iron saturates sooner toward north, so this cannot be less than "north".',
      );
    if (100 * written.south > most)
      throw new EntryError('south', `With that "north", no saturation curve has more than ${most} % here.`);
    return written;
  },
);

const SYNCHRONOUS_FIELDS = {
  resistance: ohms('Terminal to terminal, as catalogues print it.'),
  phaseResistance: ohms('Of one winding, in place of `resistance`. See `connection`.'),
  inductance: henries('Terminal to terminal.'),
  phaseInductance: henries('Of one winding, in place of `inductance`.'),
  ld: henries('With `lq`, in place of `inductance`: per phase of the equivalent star, along the magnet.'),
  lq: henries('Likewise across the magnet.'),
  saturation: optional(saturation),
  fluxMap: optional(
    filePath('CSV grid of id, iq, psid and psiq, in place of the inductance, the constant and `shape`.'),
  ),
  ...CONSTANT_FIELDS,
  shape: usually(
    choice(
      ['trapezoid', 'sine', 'table'],
      'Of the back-EMF. The trapezoid has a 120° flat top. With none given or inherited, an RMS constant or a flux linkage implies a sine.',
    ),
    'trapezoid',
  ),
  table: optional(
    list(
      plainNumber(),
      { least: 6, most: 3600 },
      "For `shape: table`: phase A's back-EMF at even steps over one electrical turn from 0°, in any scale. The constant sets its size.",
    ),
  ),
  noLoadCurrent: optional(
    quantity('current', [0, 1e4], 'In place of `friction`, which is then kt times this.'),
  ),
  cogging: optional(
    mapping({
      torque: quantity('torque', PASSIVE, 'Peak.'),
      periods: wholeNumber([1, 10_000], 'Per shaft turn.'),
    }),
  ),
};

const INDUCTION_FIELDS = {
  statorResistance: ohms(
    "Of an induction motor's T circuit. Like the next four, per phase of the equivalent star.",
  ),
  rotorResistance: ohms('Referred to the stator.'),
  statorLeakage: optional(
    quantity('inductance', [0, 100], 'One of the two leakages may be zero, for a Γ or inverse-Γ circuit.'),
  ),
  rotorLeakage: optional(quantity('inductance', [0, 100], 'Referred to the stator.')),
  magnetizingInductance: henries('It does not saturate.'),
  rating: optional(
    mapping(
      {
        voltage: rmsVoltage([1e-3, 1e5], 'RMS between terminals.'),
        frequency: quantity('frequency', [0.1, 1e5], 'Of the supply.'),
        torque: optional(quantity('torque', [1e-6, PASSIVE[1]], 'At the shaft.')),
      },
      {
        description:
          "An induction motor's nameplate, for which `check` works its figures out. It changes no run.",
      },
    ),
  ),
};

export const MOTOR_FIELDS = {
  extends: optional(text('A preset or a motor file. The keys given here replace its own.', 'preset or file')),
  description: optional(text('For people.')),
  source: optional(text('Where the figures come from.')),
  type: withDefault(
    choice(['synchronous', 'induction'], 'With magnets, as BLDC and PMSM motors have, or with a cage.'),
    'synchronous',
  ),
  connection: withDefault(
    choice(['star', 'delta'], 'Of the windings that `phaseResistance` and `phaseInductance` are for.'),
    'star',
  ),
  ...SYNCHRONOUS_FIELDS,
  ...INDUCTION_FIELDS,
  polePairs: optional(wholeNumber([1, 200], 'Half the number of poles.')),
  poles: optional(wholeNumber([2, 400], 'In place of `polePairs`.')),
  inertia: quantity('inertia', [1e-12, 1e4], 'Of the rotor.'),
  friction: usually(quantity('torque', PASSIVE, 'Dry friction.'), '0 mN*m'),
  damping: withDefault(quantity('damping', PASSIVE, 'Viscous friction.'), '0 N*m*s/rad'),
  referenceTemperature: optional(
    quantity(
      'temperature',
      TEMPERATURE,
      'At which the resistances are given. Left out, it is `thermal.ambient` of the file that gives them.',
    ),
  ),
  thermal: optional(
    mapping(
      {
        resistance: quantity('thermalResistance', [1e-4, 1e4], 'Winding to ambient.'),
        timeConstant: quantity('time', [1e-3, 1e6], 'Of the winding.'),
        ambient: withDefault(
          quantity('temperature', TEMPERATURE, 'The winding starts at it, and cools toward it.'),
          USUAL_AMBIENT,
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

const motorMapping = mapping(MOTOR_FIELDS);
type Written = ReturnType<typeof motorMapping.parse>;
type Key = keyof Written;
type Common = Omit<MotorParameters, keyof typeof SYNCHRONOUS_FIELDS | 'type'>;

const keysOf = (fields: object): Key[] => Object.keys(fields) as Key[];
const INDUCTANCES = ['inductance', 'phaseInductance'] as const;

/** Keys that say the same thing in ways that cannot be compared. Each one rules out those on the other side. */
export const MOTOR_EXCLUSIONS: [readonly Key[], readonly Key[]][] = [
  [
    ['fluxMap'],
    [...INDUCTANCES, 'ld', 'lq', 'saturation', ...MOTOR_CONSTANTS, 'shape', 'table', 'noLoadCurrent'],
  ],
  [['ld', 'lq'], INDUCTANCES],
  [['noLoadCurrent'], ['friction']],
];

/** Of each group any may be given, and they must agree. */
export const MOTOR_SYNONYMS: (readonly Key[])[] = [
  MOTOR_CONSTANTS,
  ['resistance', 'phaseResistance'],
  INDUCTANCES,
  ['polePairs', 'poles'],
];

function refuseGiven(written: Written, keys: readonly Key[], reason: string): void {
  const given = keys.find((key) => written[key] !== undefined);
  if (given) throw new EntryError(given, reason);
}

function needed<K extends Key>(written: Written, key: K): NonNullable<Written[K]> {
  const value = written[key];
  if (value === undefined) throw new InputError(`"${key}" is missing.`);
  return value;
}

function commonOf(written: Written): Common {
  const { poles, halls, friction = 0 } = written;
  if (poles !== undefined && poles % 2 !== 0)
    throw new EntryError('poles', 'Poles come in pairs, so this must be even.');
  if (poles && written.polePairs && poles !== 2 * written.polePairs)
    throw new EntryError(
      'poles',
      `This means ${poles / 2} pole pairs, but "polePairs" is ${written.polePairs}. Give only one of them.`,
    );
  const [a, b, c] = halls.offsets;
  return {
    ...pick(written, ['inertia', 'damping', 'thermal', 'referenceTemperature', 'encoder']),
    polePairs: poles ? poles / 2 : needed(written, 'polePairs'),
    friction,
    halls: { placement: halls.placement, offsets: [a, b, c] },
  };
}

function induction(written: Written): InductionMotor {
  refuseGiven(
    written,
    keysOf(SYNCHRONOUS_FIELDS),
    `This is for motors with magnets. An induction motor has ${keysOf(INDUCTION_FIELDS).slice(0, 5).join(', ')}.`,
  );
  if (written.connection === 'delta')
    throw new EntryError(
      'connection',
      "An induction motor's values are per phase of the equivalent star. Divide those of a delta winding by 3, and leave this out.",
    );
  const [statorLeakage, rotorLeakage] = [needed(written, 'statorLeakage'), needed(written, 'rotorLeakage')];
  if (statorLeakage + rotorLeakage < 1e-8)
    throw new EntryError('statorLeakage', 'The two leakages cannot both be zero.');
  return {
    type: 'induction',
    ...commonOf(written),
    statorResistance: needed(written, 'statorResistance'),
    rotorResistance: needed(written, 'rotorResistance'),
    statorLeakage,
    rotorLeakage,
    magnetizingInductance: needed(written, 'magnetizingInductance'),
    rating: written.rating,
  };
}

/** A figure that may be given between terminals or for one winding. */
function betweenTerminals(written: Written, key: 'resistance' | 'inductance'): number {
  const perPhase = key === 'resistance' ? 'phaseResistance' : 'phaseInductance';
  const winding = written[perPhase];
  if (winding === undefined) return needed(written, key);
  return agreed(key, {
    [key]: written[key],
    [perPhase]: winding * (written.connection === 'delta' ? 2 / 3 : 2),
  });
}

/** With a flux map, the loader fills in ke and the inductance from the file. */
function synchronous(written: Written): SynchronousMotor & { fluxMapFile?: string } {
  refuseGiven(written, keysOf(INDUCTION_FIELDS), 'This is for an induction motor. Add "type: induction".');
  for (const [these, those] of MOTOR_EXCLUSIONS) {
    const given = these.find((key) => written[key] !== undefined);
    if (given) refuseGiven(written, those, `"${given}" already says this. Give only one of the two.`);
  }
  const { table, fluxMap, noLoadCurrent } = written;
  const resistance = betweenTerminals(written, 'resistance');
  const common = { ...commonOf(written), resistance, cogging: written.cogging };
  if (fluxMap !== undefined) return { ...common, shape: 'sine', ke: 0, inductance: 0, fluxMapFile: fluxMap };

  const isSine = MOTOR_CONSTANTS.some((name) => {
    const given = written[name];
    return given !== undefined && impliesSine(name, typeof given === 'object' ? given.basis : undefined);
  });
  const shape = written.shape ?? (isSine ? 'sine' : 'trapezoid');
  if (shape === 'table' && !table)
    throw new EntryError('shape', 'This shape needs "table", the list of its values.');
  if (shape !== 'table' && table) throw new EntryError('table', 'A table is used only with "shape: table".');
  if (table?.every((value) => value === table[0]))
    throw new EntryError('table', 'These values are all the same.');
  const isSalient = written.ld !== undefined || written.lq !== undefined;
  const inductance = isSalient
    ? needed(written, 'ld') + needed(written, 'lq')
    : betweenTerminals(written, 'inductance');
  const motor = { ...common, ...pick(written, ['ld', 'lq', 'saturation']), inductance, shape, table };
  const ke = backEmfConstant(written, motor);
  const friction =
    noLoadCurrent === undefined ? common.friction : noLoadCurrent * ke * emfShares(motor).sixStep;
  return { ...motor, ke, friction };
}

export const motor = refined(motorMapping, (written): MotorParameters & { fluxMapFile?: string } =>
  written.type === 'induction' ? induction(written) : synchronous(written),
);
