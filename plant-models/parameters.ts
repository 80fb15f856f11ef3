// Everything is SI: V, A, Ω, H, F, N·m, kg·m², s, rad and rad/s. Temperatures are in °C.

export const PHASES = ['a', 'b', 'c'] as const;
export type Phase = (typeof PHASES)[number];

export const SWITCHES = ['ah', 'al', 'bh', 'bl', 'ch', 'cl'] as const;
export type SwitchName = (typeof SWITCHES)[number];

/** A gate's place in this list is its bit in a gate mask. */
export const GATES = [...SWITCHES, 'brake', 'relay'] as const;
export type GateName = (typeof GATES)[number];

interface Motor {
  polePairs: number;
  inertia: number;
  /** Dry torque. */
  friction: number;
  /** Viscous: N·m·s/rad. */
  damping: number;
  /** Peak torque, and periods per shaft turn. */
  cogging?: { torque: number; periods: number };
  /** Winding to ambient, K/W; `coefficient` is the resistance's relative rise per kelvin. */
  thermal?: { resistance: number; timeConstant: number; ambient: number; coefficient: number };
  /** At which the resistances are given. Left out, it is the ambient temperature. */
  referenceTemperature?: number;
  /** Electrical angles. `placement` is 2π/3 or π/3; a positive offset makes a sensor switch later going forward. */
  halls: { placement: number; offsets: [number, number, number] };
  encoder?: { lines: number };
}

/** The d axis's incremental inductance at this current toward the magnet's north and south, as shares of that at none. */
export interface Saturation {
  current: number;
  north: number;
  south: number;
}

/** Flux linkages by id and then iq, on a grid whose axes rise. All are amplitude-invariant, with d on the magnet. */
export interface FluxMap {
  id: number[];
  iq: number[];
  psid: number[][];
  psiq: number[][];
}

export interface SynchronousMotor extends Motor {
  type?: 'synchronous';
  /** Terminal to terminal. */
  resistance: number;
  /** Terminal to terminal. */
  inductance: number;
  /** Per phase of the equivalent star. Each takes the place of half the `inductance`. */
  ld?: number;
  lq?: number;
  saturation?: Saturation;
  /** Takes the place of the inductances and `ke`. The shape is then a sine. */
  fluxMap?: FluxMap;
  /** Peak back-EMF, terminal to terminal, per shaft speed: V·s/rad. */
  ke: number;
  shape: 'trapezoid' | 'sine' | 'table';
  /** Phase A's back-EMF at even steps over one electrical turn from 0°, in any scale: `ke` sets the size. */
  table?: number[];
}

/** The T circuit, per phase of the equivalent star. */
export interface InductionMotor extends Motor {
  type: 'induction';
  statorResistance: number;
  rotorResistance: number;
  statorLeakage: number;
  rotorLeakage: number;
  magnetizingInductance: number;
  /** RMS between terminals, Hz and N·m. The plant has no use for them, but the motor's figures have. */
  rating?: { voltage: number; frequency: number; torque?: number };
}

export type MotorParameters = SynchronousMotor | InductionMotor;

export interface SupplyParameters {
  type?: 'dc' | 'mains';
  /** RMS for the mains. */
  voltage: number;
  /** Of the mains, in Hz, and of each diode of its rectifier. */
  frequency?: number;
  diodeDrop?: number;
  /** In series with the source. The `relay` gate bridges the last. */
  resistance: number;
  inductance?: number;
  prechargeResistance?: number;
  /** The link capacitor, and the resistance in series with it. */
  capacitance: number;
  esr?: number;
  /** For a DC source. False lets no current flow back into it. */
  absorbs: boolean;
  currentLimit?: number;
}

export interface InverterParameters {
  /** A MOSFET conducts both ways when on, an IGBT only forward and behind `saturationVoltage`. */
  type: 'mosfet' | 'igbt';
  onResistance: number;
  saturationVoltage: number;
  diodeDrop: number;
  diodeResistance: number;
  turnOnDelay: number;
  turnOffDelay: number;
  /** The resistor that the `brake` gate puts across the link. */
  brakeResistance?: number;
}

/** Straight lines between points; the first and last values hold outside them. */
export interface Profile {
  times: number[];
  values: number[];
}

export interface LoadParameters {
  /** Constant, against forward rotation. */
  torque: number;
  /** A dynamometer holds the shaft at this speed. */
  speed?: number;
  friction: number;
  /** The load's dry torque at standstill, where that exceeds `friction`. */
  breakaway?: number;
  damping: number;
  /** Torque per speed squared: N·m·s²/rad². */
  fan: number;
  inertia: number;
  /** Adds torque·sin(periods·shaft angle + phase) against forward rotation, as a compressor does. */
  ripple?: { torque: number; periods: number; phase: number };
  /** Adds to `torque`. */
  torqueProfile?: Profile;
  /** Holds the shaft, unless `speed` does. */
  speedProfile?: Profile;
}

export interface PlantParameters {
  motor: MotorParameters;
  supply: SupplyParameters;
  inverter: InverterParameters;
  load: LoadParameters;
}

export interface InitialConditions {
  /** Electrical. */
  angle: number;
  speed: number;
  /** The link capacitor's. Left out, it is charged. */
  vbus?: number;
  /** The winding's. */
  temperature?: number;
}

/** Rates of change, per second, of the values that the plant can ramp as true straight lines. */
export type Slopes = Partial<Record<'load.torque' | 'load.speed' | 'supply.voltage', number>>;

/** A user's own load: N·m against forward rotation. It must keep no state, so that runs can be rewound. */
export type LoadModel = (time: number, speed: number, shaftAngle: number) => number;
