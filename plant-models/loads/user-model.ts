import type { Load } from './load.ts';

export const userModel: Load = (_setup, model) =>
  model && {
    add(shaft) {
      shaft.load += model(shaft.time, shaft.speed, shaft.angle);
    },
  };
