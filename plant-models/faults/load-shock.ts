import type { Effect } from './effect.ts';

export const loadShock: Effect<'load-shock'> = (setup, { fault }) => {
  setup.loadTorque.value += fault.torque;
};
