import type { Effect } from './effect.ts';

/** The source steps; the link follows through the supply's resistance. */
export const supplyVoltage: Effect<'supply-sag' | 'supply-surge'> = (setup, { fault }) => {
  setup.source.voltage = fault.voltage;
  setup.source.slope = 0;
};
