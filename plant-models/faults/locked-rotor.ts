import type { Effect } from './effect.ts';

/** The shaft stops at once, even against a dynamometer. */
export const lockedRotor: Effect<'locked-rotor'> = (setup) => {
  setup.locked = true;
};
