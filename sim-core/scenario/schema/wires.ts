import { GATES, PHASES } from '../../../plant-models/parameters.ts';
import { ANALOG_SIGNALS, type AnalogSignal, SENSORS } from '../../../plant-models/signals.ts';
import { InputError } from '../../base/input-error.ts';
import { DIMENSIONS } from '../../base/units/dimensions.ts';
import { splitNumber } from '../../base/units/number-text.ts';
import { type Dimension, parseIn, parseQuantity } from '../../base/units/quantity.ts';
import type { Wire } from '../scenario.ts';
import type { RawValue } from '../../base/units/unit.ts';
import { isMapping } from '../tree.ts';
import { PIN_VOLTAGE } from './ranges.ts';
import {
  EntryError,
  type Field,
  forms,
  inEntry,
  kindOf,
  list,
  mapping,
  oneOrMore,
  optional,
  refined,
  shortOrFull,
  withDefault,
} from './structure.ts';
import { choice, flag, LEVELS, numeral, quantity, raw, signed, text } from './values.ts';

export const UNWIRED = 'none';

function dimensionOfSignal(signal: AnalogSignal): Dimension {
  if (signal === 'speed' || signal === 'angle' || signal === 'torque' || signal === 'temperature')
    return signal;
  return /^[ve]/.test(signal) ? 'voltage' : 'current';
}

/** A difference, so 5 K and 5 degC are the same. */
function band(written: RawValue, dimension: Dimension): number {
  const { value, unit } = splitNumber(numeral(written));
  if (value < 0) throw new InputError(`"${written}" cannot be negative.`);
  return value && parseQuantity(numeral(written), dimension) - parseQuantity(`0 ${unit}`, dimension);
}

const activeLow = withDefault(flag("Inverts the pin's level."), false);
const filter = withDefault(quantity('time', [0, 100], 'A first-order time constant.'), '0 us');

const gate = mapping(
  { gate: choice(GATES, 'The switch that the pin drives, or the precharge relay.'), activeLow },
  {
    title: 'gate',
    description: 'On while the pin is high; off while it floats. `PWM1: ah` is short for it.',
  },
);

const sensor = mapping(
  { sensor: choice(SENSORS, 'The sensor that drives the pin.'), activeLow },
  { title: 'sensor', description: 'A Hall sensor or an encoder track. `PTE4: hallA` is short for it.' },
);

const sense = mapping(
  {
    sense: choice(ANALOG_SIGNALS, 'The signal.'),
    gain: raw('volts per unit', 'Such as 0.1 V/V, 0.2 V/A or 1 mV/rpm.'),
    offset: withDefault(quantity('voltage', PIN_VOLTAGE, 'At the pin, with the signal at zero.'), '0 V'),
    filter,
    noise: withDefault(quantity('voltage', [0, 100], 'RMS, at the pin. It follows `seed`.'), '0 mV'),
    clip: optional(
      list(quantity('voltage', PIN_VOLTAGE, ''), { least: 2, most: 2 }, 'The lowest and the highest output.'),
    ),
  },
  { title: 'sense', description: 'An analog voltage: offset + gain · signal.' },
);

const compare = mapping(
  {
    compare: choice(ANALOG_SIGNALS, 'The signal.'),
    above: optional(
      raw("in the signal's unit", 'High from this level until the signal falls `hysteresis` below it.'),
    ),
    below: optional(raw("in the signal's unit", 'In place of `above`, for the opposite direction.')),
    hysteresis: withDefault(raw("in the signal's unit", 'How far the signal must come back.'), 0),
    filter,
    activeLow,
  },
  { title: 'compare', description: 'A comparator. Without a filter it has no delay.' },
);

const sign = mapping(
  {
    sign: choice(['ia', 'ib', 'ic'], 'The phase current.'),
    hysteresis: withDefault(quantity('current', [0, 1e6], 'How far the current must come back.'), '0 A'),
    filter,
  },
  { title: 'sign', description: 'High while the current is negative, as IS1 to IS3 expect.' },
);

const zeroCross = mapping(
  {
    zeroCross: oneOrMore(choice(PHASES), 16, 'The phase, or the inputs of a multiplexer.'),
    select: withDefault(
      list(text(undefined, 'pin'), { most: 4 }, 'The pins that give a place in that list, lowest bit first.'),
      [],
    ),
    reference: withDefault(
      choice(['half-bus', 'virtual-star', 'star'], 'What the terminal is compared with.'),
      'half-bus',
    ),
    hysteresis: withDefault(quantity('voltage', [0, 1e4], 'How far the terminal must come back.'), '0 V'),
    filter,
  },
  {
    title: 'zeroCross',
    description: 'A back-EMF comparator: high while the terminal is above the reference.',
  },
);

const WIRES = {
  gate,
  sensor,
  sense: refined(sense, ({ gain, clip, ...rest }): Wire => {
    const dimension = dimensionOfSignal(rest.sense);
    const per = dimension === 'temperature' ? 'K' : DIMENSIONS[dimension].si;
    if (clip && clip[0] >= clip[1])
      throw new EntryError('clip', 'The lowest output comes first, then the highest.');
    const unit = /\W/.test(per) ? `V/(${per})` : `V/${per}`;
    return {
      ...rest,
      gain: inEntry('gain', () => parseIn(numeral(gain), unit)),
      clip: clip && [clip[0], clip[1]],
    };
  }),
  compare: refined(compare, ({ above, below, hysteresis, ...rest }): Wire => {
    const [key, level] = above === undefined ? ['below', below] : ['above', above];
    if (level === undefined) throw new InputError('A comparator needs "above" or "below".');
    if (key === 'above' && below !== undefined)
      throw new EntryError('below', 'Give "above" or "below", not both.');
    const dimension = dimensionOfSignal(rest.compare);
    return {
      ...rest,
      [key]: inEntry(key, () => parseQuantity(numeral(level), dimension)),
      hysteresis: inEntry('hysteresis', () => band(hysteresis, dimension)),
    };
  }),
  sign,
  zeroCross: refined(zeroCross, (wire) => {
    const needed = Math.ceil(Math.log2(wire.zeroCross.length));
    if (wire.select.length >= needed) return wire;
    throw new EntryError(
      'select',
      `A choice among ${wire.zeroCross.length} phases needs ${needed} select pins.`,
    );
  }),
  follow: mapping(
    { follow: text('The other pin.', 'pin') },
    { title: 'follow', description: 'A jumper from another pin.' },
  ),
  level: mapping(
    { level: choice(LEVELS, 'Low or high.') },
    { title: 'level', description: 'A fixed level, or a switch that `pin.NAME` sets.' },
  ),
  voltage: mapping(
    { voltage: quantity('voltage', PIN_VOLTAGE, 'At the pin.') },
    { title: 'voltage', description: 'A fixed voltage, or a knob that `pin.NAME` sets.' },
  ),
} satisfies Record<string, Field<Wire>>;

export const WIRE_KINDS = Object.keys(WIRES) as (keyof typeof WIRES)[];

const gateByName = refined(choice(GATES), (name) => ({ gate: name, activeLow: false }));

export const threshold = (description: string): Field<number> =>
  quantity('voltage', signed(1e4), description);

const columnInFull = mapping({ ...gate.shape, threshold: optional(threshold('For this column alone.')) });
export const gateColumn = shortOrFull(gateByName, columnInFull);

const byName = refined(choice([...GATES, ...SENSORS, UNWIRED]), (name): Wire | undefined => {
  const sensorName = SENSORS.find((known) => known === name);
  if (sensorName) return { sensor: sensorName, activeLow: false };
  return name === UNWIRED ? undefined : gateByName.parse(name);
});

/** Undefined for a pin that is left unwired. */
export const wire = forms<Wire | undefined>(
  () => [byName, ...Object.values(WIRES)],
  (value) => {
    if (isMapping(value)) return WIRES[kindOf(value, WIRE_KINDS, ['above', 'below', 'gain'])];
    if (/^\d/.test(String(value))) {
      throw new InputError(`Write { ${/^[01]$/.test(String(value)) ? 'level' : 'voltage'}: ${value} }.`);
    }
    return byName;
  },
);
