import { PHASES } from '../parameters.ts';
import type { Effect } from './effect.ts';

export const hallShifted: Effect<'hall-shifted'> = (setup, { fault }) => {
  PHASES.forEach((sensor, place) => {
    if ((fault.sensor ?? sensor) === sensor) setup.hallShifts[place] += fault.angle;
  });
};
