import { RESISTANCE, SUPPLY_VOLTAGE } from './ranges.ts';
import { optional, withDefault } from './structure.ts';
import { choice, flag, quantity } from './values.ts';

export const SUPPLY_FIELDS = {
  voltage: withDefault(
    quantity('voltage', SUPPLY_VOLTAGE, 'Of the source. The link capacitor starts charged to it.'),
    '12 V',
  ),
  resistance: withDefault(quantity('resistance', RESISTANCE, 'Between the source and the link.'), '50 mohm'),
  capacitance: withDefault(quantity('capacitance', [1e-9, 1e4], 'Of the link.'), '1000 uF'),
  absorbs: withDefault(flag('False lets no current flow back into the source.'), true),
  currentLimit: optional(quantity('current', [1e-6, 1e6], 'The most that the source gives.')),
};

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
