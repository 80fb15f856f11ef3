import type { SupplyParameters } from '../../../plant-models/parameters.ts';
import { RESISTANCE, SUPPLY_VOLTAGE } from './ranges.ts';
import {
  custom,
  EntryError,
  mapping,
  optional,
  refined,
  usually,
  withDefault,
  type Field,
} from './structure.ts';
import { choice, flag, numeral, quantity, readQuantity, WRITTEN, type Range } from './values.ts';

/** After the V of `230 Vrms` or `230 VAC`. */
export const ALTERNATING = /(?<=V)[ _]?\(?(rms|eff|ac|~)\)?$/i;

export function rmsVoltage(range: Range, description: string): Field<number> {
  return custom({ description, title: 'voltage', dimension: 'voltage', keywords: WRITTEN }, (value) => {
    const written = numeral(value);
    return readQuantity(
      typeof written === 'string' ? written.replace(ALTERNATING, '') : written,
      'voltage',
      range,
    );
  });
}

export const SUPPLY_FIELDS = {
  voltage: usually(
    rmsVoltage(SUPPLY_VOLTAGE, 'Of the source. For the mains it is RMS, and must be given.'),
    '12 V',
  ),
  resistance: withDefault(quantity('resistance', RESISTANCE, 'Between the source and the link.'), '50 mohm'),
  inductance: withDefault(
    quantity('inductance', [0, 100], 'In series with that: a mains choke, or battery leads.'),
    '0 uH',
  ),
  prechargeResistance: optional(
    quantity('resistance', [1e-3, 1e6], 'In series too, unless the `relay` gate bridges it.'),
  ),
  capacitance: withDefault(quantity('capacitance', [1e-9, 1e4], 'Of the link.'), '1000 uF'),
  esr: withDefault(
    quantity('resistance', [0, 100], 'In series with the link capacitor. `vbus` is across both.'),
    '0 mohm',
  ),
  absorbs: usually(flag('False lets no current flow back into a DC source.'), true),
  currentLimit: optional(quantity('current', [1e-6, 1e6], 'The most that a DC source gives.')),
  type: withDefault(
    choice(['dc', 'mains'], 'The mains feed the link through a bridge of four diodes.'),
    'dc',
  ),
  frequency: usually(
    quantity('frequency', [1, 1e4], 'Of the mains, which cross zero upward at time 0.'),
    '50 Hz',
  ),
  diodeDrop: usually(quantity('voltage', [0, 100], "Of each of the rectifier's diodes."), '0.8 V'),
};

const description = 'A source behind a resistance, feeding the link capacitor.';
export const supply = refined(mapping(SUPPLY_FIELDS, { description }), (written): SupplyParameters => {
  const { type, voltage, frequency, diodeDrop, absorbs, currentLimit } = written;
  if (type === 'dc') {
    const key = frequency !== undefined ? 'frequency' : diodeDrop !== undefined ? 'diodeDrop' : undefined;
    if (key) throw new EntryError(key, 'This is for the mains. Add "type: mains".');
    return { ...written, voltage: voltage ?? 12, absorbs: absorbs ?? true };
  }
  if (voltage === undefined) throw new EntryError('type', 'The mains need "voltage", such as 230 V.');
  if (absorbs) throw new EntryError('absorbs', 'A rectifier lets no current flow back into the mains.');
  if (currentLimit !== undefined)
    throw new EntryError(
      'currentLimit',
      'The mains have no current limit. Give "resistance" and "inductance".',
    );
  return { ...written, voltage, frequency: frequency ?? 50, diodeDrop: diodeDrop ?? 0.8, absorbs: false };
});

export const INVERTER_FIELDS = {
  type: withDefault(
    choice(['mosfet', 'igbt'], 'A MOSFET that is on conducts both ways, an IGBT only forward.'),
    'mosfet',
  ),
  onResistance: withDefault(quantity('resistance', [0, 1e3], 'Of a closed switch.'), '20 mohm'),
  saturationVoltage: withDefault(
    quantity('voltage', [0, 100], "An IGBT's drop at no current. MOSFETs have none."),
    '1.5 V',
  ),
  diodeDrop: withDefault(quantity('voltage', [0, 100], 'Of the diode across each switch.'), '0.8 V'),
  diodeResistance: withDefault(quantity('resistance', [0, 1e3], 'In series with that drop.'), '20 mohm'),
  turnOnDelay: withDefault(
    quantity('time', [0, 1e-3], 'From the gate command to the switch closing.'),
    '0 ns',
  ),
  turnOffDelay: withDefault(
    quantity('time', [0, 1e-3], 'From the gate command to the switch opening.'),
    '0 ns',
  ),
  brakeResistance: optional(
    quantity('resistance', [1e-3, 1e6], 'The resistor that the `brake` gate puts across the link.'),
  ),
};
