import type { Phase, SwitchName } from './parameters.ts';

/** `ground` and `bus` are the bridge's rails, behind the link's current shunt. */
export type CircuitNode = Phase | 'ground' | 'bus';

export type PlantFault =
  | { fault: 'short'; between: [CircuitNode, CircuitNode]; resistance: number; inductance: number }
  | { fault: 'switch-open' | 'switch-closed'; switch: SwitchName }
  | { fault: 'open-phase'; phase: Phase }
  | { fault: 'resistive-connection'; phase: Phase; resistance: number }
  /** The source takes this voltage. */
  | { fault: 'supply-sag' | 'supply-surge'; voltage: number }
  | { fault: 'supply-loss' }
  | { fault: 'locked-rotor' }
  /** Adds to the load, against forward rotation. */
  | { fault: 'load-shock'; torque: number }
  /** `strength` is the share of the flux that is left, 0 to 1. */
  | { fault: 'weak-magnets'; strength: number }
  | { fault: 'hall-stuck'; sensor: Phase; level: 0 | 1 }
  | { fault: 'hall-swapped'; sensors: [Phase, Phase] }
  /** Electrical angle; all three sensors unless one is named. */
  | { fault: 'hall-shifted'; sensor?: Phase; angle: number }
  /** Inverts the sensor for `width`, from the fault's start and then once per `every`. */
  | { fault: 'hall-glitch'; sensor: Phase; width: number; every?: number };

/** The id tells a fault that goes on from one that is new, so that a short keeps its current. */
export interface ActiveFault<Fault = PlantFault> {
  id: number;
  since: number;
  fault: Fault;
}
