export interface DimensionInfo {
  /** For messages: "... is not a torque". */
  noun: string;
  /** The unit that values are held in. */
  si: string;
  /** The units that values are shown in, smallest first. */
  shown: readonly string[];
  /** Radians may go unwritten, as in N*m*s for a damping. */
  impliedRadians?: true;
}

const prefixed = (unit: string, prefixes: string): string[] =>
  [...prefixes].map((prefix) => prefix.trim() + unit);

export const DIMENSIONS = {
  time: { noun: 'a time', si: 's', shown: prefixed('s', 'num ') },
  voltage: { noun: 'a voltage', si: 'V', shown: prefixed('V', 'm ') },
  current: { noun: 'a current', si: 'A', shown: prefixed('A', 'm ') },
  resistance: { noun: 'a resistance', si: 'ohm', shown: prefixed('ohm', 'm k') },
  inductance: { noun: 'an inductance', si: 'H', shown: prefixed('H', 'num ') },
  capacitance: { noun: 'a capacitance', si: 'F', shown: prefixed('F', 'nu ') },
  torque: { noun: 'a torque', si: 'N*m', shown: prefixed('N*m', 'm ') },
  speed: { noun: 'a shaft speed', si: 'rad/s', shown: ['rpm'] },
  angle: { noun: 'an angle', si: 'rad', shown: ['deg'] },
  inertia: { noun: 'an inertia', si: 'kg*m^2', shown: ['g*cm^2'] },
  damping: {
    noun: 'a viscous damping',
    si: 'N*m*s/rad',
    shown: prefixed('N*m*s/rad', 'um '),
    impliedRadians: true,
  },
  fan: {
    noun: 'a torque per speed squared',
    si: 'N*m*s^2/rad^2',
    shown: ['mN*m/krpm^2'],
    impliedRadians: true,
  },
  frequency: { noun: 'a frequency', si: 'Hz', shown: prefixed('Hz', ' kM') },
  power: { noun: 'a power', si: 'W', shown: prefixed('W', 'm k') },
  energy: { noun: 'an energy', si: 'J', shown: prefixed('J', 'um k') },
  temperature: { noun: 'a temperature', si: 'degC', shown: ['degC'] },
  thermalResistance: { noun: 'a thermal resistance', si: 'K/W', shown: ['K/W'] },
  temperatureCoefficient: { noun: 'a change per kelvin', si: '1/K', shown: ['%/K'] },
  kt: { noun: 'a torque constant', si: 'N*m/A', shown: prefixed('N*m/A', 'm ') },
  fluxLinkage: { noun: 'a flux linkage', si: 'Wb', shown: prefixed('Wb', 'um ') },
  ke: { noun: 'a back-EMF constant', si: 'V*s/rad', shown: ['V/krpm'], impliedRadians: true },
  kv: { noun: 'a speed constant', si: 'rad/s/V', shown: ['rpm/V'] },
  ratio: { noun: 'a plain number', si: '', shown: ['%'] },
} as const satisfies Record<string, DimensionInfo>;

export type Dimension = keyof typeof DIMENSIONS;
