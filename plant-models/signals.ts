/** A signal's place in this list is its number in `Plant.cubic`. Values are SI; the temperature is in °C. */
export const ANALOG_SIGNALS = [
  'ia',
  'ib',
  'ic',
  'va',
  'vb',
  'vc',
  'vn',
  'ea',
  'eb',
  'ec',
  'vbus',
  'ibus',
  'speed',
  'angle',
  'torque',
  // Down through each leg's low switch and diode into the negative rail, as a leg shunt sees it.
  'shuntA',
  'shuntB',
  'shuntC',
  'isupply',
  'temperature',
  // In the rotor's frame, or an induction motor's rotor flux's.
  'id',
  'iq',
  'vd',
  'vq',
  // At the ideal source: on the mains, before the rectifier.
  'vsource',
  'isource',
  // Through a short between turns.
  'iturns',
] as const;
export type AnalogSignal = (typeof ANALOG_SIGNALS)[number];

/** A sensor's place in this list is its bit in `Plant.sensors`. */
export const SENSORS = ['hallA', 'hallB', 'hallC', 'encoderA', 'encoderB', 'encoderIndex'] as const;
export type SensorName = (typeof SENSORS)[number];

/** Joules since the start. `source` is what the ideal source gave; the rest is where it went. */
export interface EnergyLedger {
  source: number;
  /** Lost between the source and the link, and in the capacitor's series resistance. */
  supply: number;
  link: number;
  magnetic: number;
  copper: number;
  switches: number;
  diodes: number;
  brake: number;
  faults: number;
  friction: number;
  load: number;
  kinetic: number;
  /** What is unaccounted for, as a share of the energy that flowed. */
  residual: number;
  /** Useful energy out over energy in, motoring or generating; undefined when nothing useful came out. */
  efficiency: number | undefined;
}

/** The largest sizes since the start, in amperes: of any winding's current, and of `ibus`. */
export interface PeakCurrents {
  phase: number;
  link: number;
}

/** Something that the circuit did and the user should hear of. */
export interface PlantNotice {
  time: number;
  kind: 'shoot-through' | 'interrupted-current' | 'warning';
  message: string;
  /** Amperes: the peak of a shoot-through, or the current that was cut. */
  value?: number;
}
