import type { Load } from './load.ts';

export const fan: Load = ({ load }) =>
  load.fan === 0
    ? undefined
    : {
        add(shaft) {
          shaft.load += load.fan * shaft.speed * Math.abs(shaft.speed);
        },
      };
