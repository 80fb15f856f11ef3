import type { ActiveFault, PlantFault } from '../plant-fault.ts';
import type { Setup } from '../setup.ts';
import type { Effect } from './effect.ts';
import { failedSwitch } from './failed-switch.ts';
import { hallGlitch } from './hall-glitch.ts';
import { hallShifted } from './hall-shifted.ts';
import { hallStuck } from './hall-stuck.ts';
import { hallSwapped } from './hall-swapped.ts';
import { loadShock } from './load-shock.ts';
import { lockedRotor } from './locked-rotor.ts';
import { openPhase } from './open-phase.ts';
import { resistiveConnection } from './resistive-connection.ts';
import { short } from './short.ts';
import { supplyLoss } from './supply-loss.ts';
import { supplyVoltage } from './supply-voltage.ts';
import { weakMagnets } from './weak-magnets.ts';

const EFFECTS: { [Kind in PlantFault['fault']]: Effect<Kind> } = {
  short,
  'switch-open': failedSwitch,
  'switch-closed': failedSwitch,
  'open-phase': openPhase,
  'resistive-connection': resistiveConnection,
  'supply-sag': supplyVoltage,
  'supply-surge': supplyVoltage,
  'supply-loss': supplyLoss,
  'locked-rotor': lockedRotor,
  'load-shock': loadShock,
  'weak-magnets': weakMagnets,
  'hall-stuck': hallStuck,
  'hall-swapped': hallSwapped,
  'hall-shifted': hallShifted,
  'hall-glitch': hallGlitch,
};

/** Faults act in the order given, so where two contradict each other the later one decides. */
export function applyFaults(setup: Setup, faults: readonly ActiveFault[]): Setup {
  for (const active of faults) (EFFECTS[active.fault.fault] as Effect<PlantFault['fault']>)(setup, active);
  return setup;
}
