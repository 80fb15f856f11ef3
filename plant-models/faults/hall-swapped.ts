import { PHASES } from '../parameters.ts';
import type { Effect } from './effect.ts';

export const hallSwapped: Effect<'hall-swapped'> = (setup, { fault }) => {
  const [first, second] = fault.sensors.map((sensor) => 1 << PHASES.indexOf(sensor));
  setup.hallDisturbances.push({
    apply: (levels) => (!(levels & first) === !(levels & second) ? levels : levels ^ first ^ second),
  });
};
