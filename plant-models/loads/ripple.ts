import type { Load } from './load.ts';

export const ripple: Load = ({ load: { ripple } }) =>
  ripple && {
    periods: ripple.periods,
    add(shaft) {
      shaft.load += ripple.torque * Math.sin(ripple.periods * shaft.angle + ripple.phase);
    },
  };
