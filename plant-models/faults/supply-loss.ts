import type { Effect } from './effect.ts';

/** The source is disconnected, not shorted: the link capacitor keeps its charge. */
export const supplyLoss: Effect<'supply-loss'> = (setup) => {
  setup.source.lost = true;
};
