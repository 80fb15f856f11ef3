// What the plant and its kernel share. Both compile this file, and find each field by its place in its class,
// so every field is a number. A flag is 0 or 1.

/** The constants of supply, network and motor. */
export class Drive {
  /** The source gives voltage + slope · (time - since). */
  sourceVoltage: number = 0;
  sourceSlope: number = 0;
  since: number = 0;
  sourceResistance: number = 0;
  capacitance: number = 0;
  /** Of any branch. */
  leastResistance: number = 0;
  largestResistance: number = 0;

  /** The motor as rated. Errors are judged by these three. */
  resistance: number = 0;
  inductance: number = 0;
  ratedKe: number = 0;
  /** With the flux that the magnets have left. For a sine, one phase's amplitude. */
  ke: number = 0;
  isSine: number = 0;
  polePairs: number = 0;
}

/** Everything that acts on the shaft but the windings' torque. Torques count against forward rotation. */
export class Loads {
  motorDry: number = 0;
  motorViscous: number = 0;
  loadDry: number = 0;
  loadViscous: number = 0;
  // The motor's and the load's together. Mobility is one over the inertia.
  mobility: number = 0;
  dry: number = 0;
  breakaway: number = 0;
  viscous: number = 0;
  /** The inertia had to be raised. */
  tooLight: number = 0;

  /** The most periods per shaft turn that a piece must follow. */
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

/** The rotor at the start of the piece. */
export class Rotor {
  speed: number = 0;
  /** Electrical, within one turn, and the angle of the whole turns before it. */
  angle: number = 0;
  turned: number = 0;
  /** The nearest edges of any kind, as values of `angle`. */
  lower: number = 0;
  upper: number = 0;
  /** Where its sector begins, and each phase's back-EMF shape there, with its slope. A sine has no use for them. */
  from: number = 0;
  shapeA: number = 0;
  slopeA: number = 0;
  shapeB: number = 0;
  slopeB: number = 0;
  shapeC: number = 0;
  slopeC: number = 0;
}

/** What the solver carries from piece to piece, beside voltages and currents. */
export class Progress {
  /** What conducted last. */
  mode: number = 0;
  /** The size of the recent winding currents, against which errors are judged. */
  currentScale: number = 0;
  /** The level to plan with, and how many pieces in a row were cut in their first half. */
  level: number = 0;
  earlyCuts: number = 0;
  /** Diode changes in a row that took no time to speak of. */
  stalls: number = 0;
}

/** The largest sizes so far, in amperes. */
export class Peaks {
  phase: number = 0;
  link: number = 0;
}

/** What a piece's end brought. */
export enum News {
  None = 0,
  EdgeAhead = 1,
  EdgeBehind = 2,
  Runaway = 4,
  TooLight = 8,
  Undecided = 16,
}
