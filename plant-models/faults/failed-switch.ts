import { SWITCHES } from '../parameters.ts';
import type { Effect } from './effect.ts';

/** The switch ignores its gate; its diode still works. Of two failures of one switch, the later decides. */
export const failedSwitch: Effect<'switch-open' | 'switch-closed'> = (setup, { fault }) => {
  const bit = 1 << SWITCHES.indexOf(fault.switch);
  setup.forcedOn &= ~bit;
  setup.forcedOff &= ~bit;
  if (fault.fault === 'switch-closed') setup.forcedOn |= bit;
  else setup.forcedOff |= bit;
};
