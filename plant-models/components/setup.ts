import type { Phase, PlantParameters, Slopes } from '../parameters.ts';

/** `ground` and `bus` are the bridge's rails, behind the link's current shunt. */
export type CircuitNode = Phase | 'ground' | 'bus';

export interface Short {
  id: number;
  between: [CircuitNode, CircuitNode];
  resistance: number;
  inductance: number;
}

export interface TurnShort extends Omit<Short, 'between'> {
  /** The share of the phase's turns that it bridges. */
  turns: number;
}

/** Something between the Hall sensors and their pins. Levels have sensor A in bit 0. */
export interface HallDisturbance {
  apply(levels: number, time: number): number;
  /** The first instant after `time` at which it changes by itself. */
  nextChange?(time: number): number;
}

/** The plant as it stands: its parameters, and what the active faults have done to it. */
export interface Setup extends PlantParameters {
  /** When the ramped values had the values given here. */
  since: number;
  source: { voltage: number; slope: number; lost: boolean };
  shorts: Short[];
  /** Gate masks. */
  forcedOn: number;
  forcedOff: number;
  /** The lead from each bridge terminal, and the winding that it goes to. */
  phases: { open: boolean; resistance: number; turnShort?: TurnShort }[];
  /** The share of the magnets' flux that is left. */
  flux: number;
  locked: boolean;
  loadTorque: { value: number; slope: number };
  heldSpeedSlope: number;
  hallShifts: number[];
  hallDisturbances: HallDisturbance[];
}

export function healthySetup(parameters: PlantParameters, slopes: Slopes, since: number): Setup {
  const { motor, supply, inverter, load } = parameters;
  return {
    motor,
    supply,
    inverter,
    load,
    since,
    source: { voltage: supply.voltage, slope: slopes['supply.voltage'] ?? 0, lost: false },
    shorts: [],
    forcedOn: 0,
    forcedOff: 0,
    phases: [0, 1, 2].map(() => ({ open: false, resistance: 0 })),
    flux: 1,
    locked: false,
    loadTorque: { value: load.torque, slope: slopes['load.torque'] ?? 0 },
    heldSpeedSlope: slopes['load.speed'] ?? 0,
    hallShifts: [0, 0, 0],
    hallDisturbances: [],
  };
}
