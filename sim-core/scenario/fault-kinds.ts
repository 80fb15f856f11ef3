import { PHASES, SWITCHES } from '../../plant-models/parameters.ts';
import type { Dimension } from '../base/units/quantity.ts';
import type { Fault } from './scenario.ts';
import type { RawValue } from '../base/units/unit.ts';
import {
  ANGLE,
  INTERVAL,
  LOGIC_SUPPLY,
  PIN_VOLTAGE,
  RESISTANCE,
  SUPPLY_VOLTAGE,
  TORQUE,
} from './schema/ranges.ts';
import { LEVELS, type Range } from './schema/values.ts';

export type FaultParameter = {
  description: string;
  /** A value to start a form with, as written. */
  example: RawValue | RawValue[];
  /** Without either of these, a scenario must give the value. */
  default?: RawValue;
  optional?: true;
} & (
  | { type: 'quantity'; dimension: Dimension; range: Range }
  /** A pair is a list of two different choices. */
  | { type: 'choice' | 'pair'; choices: readonly (string | number)[] }
  | { type: 'pin' }
);

export interface FaultKind {
  family: 'power' | 'mechanical' | 'sensor';
  description: string;
  parameters: Record<string, FaultParameter>;
}

function amount(dimension: Dimension, range: Range, example: string, description: string): FaultParameter {
  return { type: 'quantity', dimension, range, example, description };
}
function oneOf(choices: readonly (string | number)[], description: string): FaultParameter {
  return { type: 'choice', choices, example: choices[0], description };
}
function twoOf(choices: readonly string[], description: string): FaultParameter {
  return { type: 'pair', choices, example: choices.slice(0, 2), description };
}
const pin = (example: string): FaultParameter => ({ type: 'pin', example, description: 'The pin.' });

const family =
  (name: FaultKind['family']) =>
  (description: string, parameters: FaultKind['parameters'] = {}): FaultKind => ({
    family: name,
    description,
    parameters,
  });
const [power, mechanical, sensing] = [family('power'), family('mechanical'), family('sensor')];

const bridgeSwitch = oneOf(SWITCHES, 'The switch.');
const phase = oneOf(PHASES, 'The phase.');
const sensor = oneOf(PHASES, 'The Hall sensor.');

export const FAULT_KINDS: Record<Fault['fault'], FaultKind> = {
  short: power('Joins two terminals, or one to a rail of the bridge.', {
    between: twoOf([...PHASES, 'ground', 'bus'], 'The two ends.'),
    resistance: { ...amount('resistance', RESISTANCE, '0.2 ohm', 'Of the short.'), default: '10 mohm' },
    inductance: { ...amount('inductance', [0, 100], '10 uH', 'Of the short.'), default: '0 uH' },
  }),
  'turn-short': power("Joins two points within one phase's winding.", {
    phase,
    turns: amount('ratio', [0.001, 1], '10 %', "The share of the phase's turns between them."),
    resistance: { ...amount('resistance', RESISTANCE, '50 mohm', 'Of the short.'), default: '10 mohm' },
    inductance: { ...amount('inductance', [0, 100], '0 uH', 'Of the short.'), default: '0 uH' },
  }),
  'switch-open': power('A switch no longer closes. Its diode still works.', { switch: bridgeSwitch }),
  'switch-closed': power('A switch is stuck on.', { switch: bridgeSwitch }),
  'open-phase': power('A motor lead breaks.', { phase }),
  'resistive-connection': power('A motor lead makes poor contact.', {
    phase,
    resistance: amount('resistance', RESISTANCE, '1 ohm', 'In series with the winding.'),
  }),
  'supply-sag': power('The source falls.', {
    voltage: amount('voltage', SUPPLY_VOLTAGE, '6 V', 'What it falls to. RMS for the mains.'),
  }),
  'supply-surge': power('The source rises.', {
    voltage: amount('voltage', SUPPLY_VOLTAGE, '36 V', 'What it rises to. RMS for the mains.'),
  }),
  'supply-loss': power('The source is disconnected, which leaves the link capacitor.'),
  'locked-rotor': mechanical('The shaft stops dead.'),
  'load-shock': mechanical('A sudden extra load.', {
    torque: amount('torque', TORQUE, '100 mN*m', 'Against forward rotation.'),
  }),
  'weak-magnets': mechanical('The magnets lose flux.', {
    strength: amount('ratio', [0, 1], '70 %', 'The share that is left.'),
  }),
  'hall-stuck': sensing('A Hall sensor holds one level.', { sensor, level: oneOf(LEVELS, 'The level.') }),
  'hall-swapped': sensing('Two Hall leads change places.', { sensors: twoOf(PHASES, 'The two sensors.') }),
  'hall-shifted': sensing('Hall sensors switch at the wrong angle.', {
    sensor: { ...sensor, description: 'All three unless one is named.', optional: true },
    angle: amount('angle', ANGLE, '30 deg', 'Electrical. Positive switches later going forward.'),
  }),
  'hall-glitch': sensing('A Hall sensor is inverted for a moment.', {
    sensor,
    width: amount('time', INTERVAL, '20 us', 'Of each glitch.'),
    every: { ...amount('time', [1e-6, INTERVAL[1]], '1 ms', 'Repeats it.'), optional: true },
  }),
  'analog-offset': sensing('An analog input gains an offset.', {
    pin: pin('ATD2'),
    voltage: amount('voltage', PIN_VOLTAGE, '0.2 V', 'Added at the pin.'),
  }),
  'analog-gain': sensing('An analog input has the wrong gain.', {
    pin: pin('ATD2'),
    factor: amount('ratio', [-100, 100], '80 %', 'Multiplies the gain.'),
  }),
  'analog-noise': sensing('An analog input picks up noise.', {
    pin: pin('ATD2'),
    voltage: amount('voltage', [0, PIN_VOLTAGE[1]], '50 mV', 'RMS. It follows `seed`.'),
  }),
  'analog-stuck': sensing('An analog input holds one voltage.', {
    pin: pin('ATD2'),
    voltage: amount('voltage', PIN_VOLTAGE, '2.5 V', 'At the pin.'),
  }),
  'pin-pulse': sensing('A pulse on an input pin. RST and IRQ act on level 0.', {
    pin: pin('FAULT1'),
    level: { ...oneOf(LEVELS, 'During the pulse.'), example: 1 },
    width: amount('time', INTERVAL, '10 us', 'Of the pulse.'),
  }),
  'comparator-dead': sensing('A comparator no longer responds.', { pin: pin('FAULT2') }),
  'vdd-dip': sensing("The MCU's supply falls.", {
    voltage: amount('voltage', LOGIC_SUPPLY, '3.5 V', 'What it falls to.'),
  }),
};
