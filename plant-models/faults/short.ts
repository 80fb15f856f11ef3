import type { Effect } from './effect.ts';

export const short: Effect<'short'> = (setup, { id, fault: { between, resistance, inductance } }) => {
  if (between[0] !== between[1]) setup.shorts.push({ id, between, resistance, inductance });
};
