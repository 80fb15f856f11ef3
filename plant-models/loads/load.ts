import type { LoadModel } from '../parameters.ts';
import type { Setup } from '../setup.ts';

/** The shaft at one instant, and the torques against forward rotation that have been added up for it. */
export interface ShaftPoint {
  time: number;
  speed: number;
  /** The shaft's own angle, not wrapped. */
  angle: number;
  load: number;
  cogging: number;
}

export interface VaryingTorque {
  /** Periods per shaft turn, if it repeats: pieces are kept short enough to follow them. */
  periods?: number;
  add(shaft: ShaftPoint): void;
}

/** A torque that is neither constant nor proportional to speed; undefined where the setup has none of its kind. */
export type Load = (setup: Setup, model: LoadModel | undefined) => VaryingTorque | undefined;
