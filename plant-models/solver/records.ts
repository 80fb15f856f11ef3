// What the solver and its kernel share. Both compile this file, and find each field by its place in its class,
// so every field is a number. A flag is 0 or 1.

/** Every voltage and current is a weighted sum of variables. These come first, and the netlist adds its own. */
// prettier-ignore
export enum CommonVariable { one, speed, angle, torque, count }

/** Stands for the index of a variable that is not there. */
export const NONE = -1;
export const MOST_WINDINGS = 6;
export const MOST_OUTPUTS = 128;

/** Places in the running totals, which are joules. */
// prettier-ignore
export enum Account {
  source, supply, link, magnetic, copper, switches, diodes, brake, faults, friction, load, kinetic,
}
export const ACCOUNTS = Account.kinetic + 1;

/** Places in the running peaks, which are amperes. They follow the totals. */
// prettier-ignore
export enum Peak { phase, link }
export const PEAKS = Peak.link + 1;

/**
 * v(from) - v(to) = resistance·i + inductance·di/dt + drop + voltage, for the current i from `from` to `to`. Node 0
 * is ground. A mode is a set of bits that says which branches conduct.
 */
export class Branch {
  from: number = 0;
  to: number = 0;
  resistance: number = 0;
  inductance: number = 0;
  drop: number = 0;
  /** Variables. An inductor's current is state. So is the voltage where there is a capacitance, which it is across. */
  current: number = NONE;
  voltage: number = NONE;
  capacitance: number = 0;
  /** The voltage is a source's, and drives the current instead of opposing it. */
  isSource: number = 0;
  /** For its losses. */
  account: number = 0;
  /** The mode's bit without which it is open, and the bits that a change of that one is likely to clear. */
  gate: number = 0;
  commutates: number = 0;
  /** For a branch that conducts one way only: the bit that is set while it does. */
  bit: number = 0;
  /** The most current that it passes, and the bit that is set while that limits it. */
  limit: number = 0;
  limitBit: number = 0;
}

/** A variable that is (value + slope · (time - since)) · sin(angularFrequency · time), or without the sine if DC. */
export class Source {
  variable: number = 0;
  value: number = 0;
  slope: number = 0;
  since: number = 0;
  angularFrequency: number = 0;
}

/** An inductive branch that links the air gap. Its voltage is the magnets' `emf` plus the armature reaction. */
export class Winding {
  branch: number = 0;
  emf: number = 0;
}

// prettier-ignore
export enum Quantity { variable, nodeVoltage, branchCurrent }

/** A part of an output, which is a weighted sum. */
export class OutputTerm {
  output: number = 0;
  quantity: number = 0;
  index: number = 0;
  weight: number = 0;
}

export class PeakWatch {
  output: number = 0;
  peak: number = 0;
}

export class Node {
  /** While it floats, it leaks equally, and vanishingly little, to ground and to the upper rail. */
  leaks: number = 0;
}

/** The lengths of the netlist's lists, which lie in the kernel's memory in this order. */
export class ListLengths {
  nodes: number = 0;
  branches: number = 0;
  sources: number = 0;
  windings: number = 0;
  terms: number = 0;
  peaks: number = 0;
}

/** What the kernel knows of a netlist beside its lists. */
export class NetlistConstants {
  variables: number = 0;
  outputs: number = 0;
  upperRail: number = 0;
  /** The bits of a mode that are gates. */
  gates: number = 0;
  /** Of the branches that diodes' currents flow through: they set how finely a current can and must be known. */
  leastResistance: number = 0;
  largestResistance: number = 0;
}

export class AirGap {
  polePairs: number = 0;
  /** Scales the windings' shapes to their back-EMF per shaft speed. */
  ke: number = 0;
  isSine: number = 0;
  /** The machine has an armature reaction, which the kernel must ask for, and one that depends on di/dt. */
  reacts: number = 0;
  variesInductance: number = 0;
  /** Takes the reaction's power that does not reach the shaft. */
  account: number = 0;

  /** Errors in speed are judged by these, between two terminals: ratedKe + kePerAmpere · i is volts per speed. */
  resistance: number = 0;
  inductance: number = 0;
  ratedKe: number = 0;
  kePerAmpere: number = 0;
}

// Places in the numbers by which the kernel asks for the armature reaction. ReactionPoint in solver.ts explains them.
// prettier-ignore
export enum Reaction { sin, cos, speed, torque, extrapolated, currents }
export const REACTION_FLUX = Reaction.currents + MOST_WINDINGS;
export const REACTION_VOLTAGE = REACTION_FLUX + MOST_WINDINGS;
export const REACTION_INDUCTANCE = REACTION_VOLTAGE + MOST_WINDINGS;
export const REACTION_SIZE = REACTION_INDUCTANCE + MOST_WINDINGS * MOST_WINDINGS;

/** Everything that acts on the shaft but the windings' torque. Torques count against forward rotation. */
export class Loads {
  motorDry: number = 0;
  motorViscous: number = 0;
  loadDry: number = 0;
  loadViscous: number = 0;
  // The motor's and the load's together.
  inverseInertia: number = 0;
  dry: number = 0;
  breakaway: number = 0;
  viscous: number = 0;
  /** The inertia had to be raised. */
  tooLight: number = 0;

  /** The most periods per shaft turn that a step must follow. */
  periods: number = 0;
  /** Some torque depends on the shaft, so that the kernel must ask for it. */
  varies: number = 0;
  /** The rest is torque + torqueSlope · (time - since). */
  torque: number = 0;
  torqueSlope: number = 0;
  since: number = 0;
  /** A dynamometer holds the shaft, and speeds it up at this rate. */
  holds: number = 0;
  heldSlope: number = 0;
}

/** The shaft at one instant, and the torques against forward rotation that have been added up for it. */
export class ShaftPoint {
  time: number = 0;
  speed: number = 0;
  /** The shaft's own angle, not wrapped. */
  angle: number = 0;
  load: number = 0;
  cogging: number = 0;
}

/** The rotor at the start of the step. */
export class Rotor {
  speed: number = 0;
  /** Electrical, within one turn, and the angle of the whole turns before it. */
  angle: number = 0;
  turned: number = 0;
  /** The nearest edges of any kind, and where the sector begins, as values of `angle`. */
  lower: number = 0;
  upper: number = 0;
  from: number = 0;
}

/** What the solver carries from step to step, beside voltages and currents. */
export class Progress {
  /** What conducted last. */
  mode: number = 0;
  /** The size of the recent winding currents, against which errors are judged. */
  currentScale: number = 0;
  /** The step-size index to try first, and how many steps in a row were cut in their first half. */
  sizeIndex: number = 0;
  earlyCuts: number = 0;
  /** Diode changes in a row that took no time to speak of. */
  stalls: number = 0;
}

/** What a step's end brought. */
export enum EventFlag {
  None = 0,
  EdgeAhead = 1,
  EdgeBehind = 2,
  Runaway = 4,
  TooLight = 8,
  Undecided = 16,
  Extrapolated = 32,
}

/** Of a byte in the kernel's memory. */
export type Address = number;

// prettier-ignore
export enum Table { lengths, constants, airGap, reaction, loads, point, rotor, progress, totals }
