import { PHASES } from '../parameters.ts';
import type { Effect } from './effect.ts';

export const hallStuck: Effect<'hall-stuck'> = (setup, { fault }) => {
  const bit = 1 << PHASES.indexOf(fault.sensor);
  setup.hallDisturbances.push({ apply: (levels) => (fault.level ? levels | bit : levels & ~bit) });
};
