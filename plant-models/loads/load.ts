import type { LoadModel } from '../parameters.ts';
import type { Setup } from '../setup.ts';
import type { ShaftPoint } from '../solver/records.ts';

export interface VaryingTorque {
  /** Periods per shaft turn, if it repeats: pieces are kept short enough to follow them. */
  periods?: number;
  add(shaft: ShaftPoint): void;
}

/** A torque that is neither constant nor proportional to speed; undefined where the setup has none of its kind. */
export type Load = (setup: Setup, model: LoadModel | undefined) => VaryingTorque | undefined;
