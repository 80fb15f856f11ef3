import type { Load } from '../loads/load.ts';

/** The magnets' pull on the teeth. The shaft rests at angle 0, and once in every period from there. */
export const cogging: Load = ({ motor: { cogging }, flux }) =>
  cogging && {
    periods: cogging.periods,
    add(shaft) {
      shaft.cogging += flux * flux * cogging.torque * Math.sin(cogging.periods * shaft.angle);
    },
  };
