import type { Effect } from './effect.ts';

/** Back-EMF and torque per ampere fall with the flux, and cogging with its square. */
export const weakMagnets: Effect<'weak-magnets'> = (setup, { fault }) => {
  setup.flux *= fault.strength;
};
