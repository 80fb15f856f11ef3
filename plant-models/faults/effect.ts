import type { ActiveFault, PlantFault } from '../plant-fault.ts';
import type { Setup } from '../setup.ts';

/** What a fault does to the plant while it lasts. Its consequences follow from the equations. */
export type Effect<Kind extends PlantFault['fault']> = (
  setup: Setup,
  active: ActiveFault<PlantFault & { fault: Kind }>,
) => void;
