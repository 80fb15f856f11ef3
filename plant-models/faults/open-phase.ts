import { PHASES } from '../parameters.ts';
import type { Effect } from './effect.ts';

/** The break lies between the bridge's terminal and the winding. */
export const openPhase: Effect<'open-phase'> = (setup, { fault }) => {
  setup.leads[PHASES.indexOf(fault.phase)].open = true;
};
