import { PHASES } from '../parameters.ts';
import type { Effect } from './effect.ts';

export const resistiveConnection: Effect<'resistive-connection'> = (setup, { fault }) => {
  setup.leads[PHASES.indexOf(fault.phase)].resistance += fault.resistance;
};
