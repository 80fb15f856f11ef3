import { PHASES } from '../parameters.ts';
import type { Effect } from './effect.ts';

export const hallGlitch: Effect<'hall-glitch'> = (setup, { since, fault: { sensor, width, every } }) => {
  const bit = 1 << PHASES.indexOf(sensor);
  const startOf = (pulse: number): number => since + pulse * (every ?? 0);
  /** The last pulse that has begun. The quotient's rounding may put it one off. */
  const pulseAt = (time: number): number => {
    if (!every) return 0;
    const pulse = Math.round((time - since) / every);
    return startOf(pulse) <= time ? pulse : pulse - 1;
  };
  setup.hallDisturbances.push({
    apply: (levels, time) => (time < startOf(pulseAt(time)) + width ? levels ^ bit : levels),
    nextChange(time) {
      const pulse = pulseAt(time);
      const changes = [startOf(pulse) + width, startOf(pulse + 1)];
      return Math.min(...changes.filter((change) => change > time));
    },
  });
};
