import type { Setup } from '../setup.ts';
import { endlessLine, profileLine, type Line } from './profile.ts';

/** The speed at which the shaft is held from `time` on, or undefined if it is free. */
export function heldSpeed({ locked, load, since, heldSpeedSlope }: Setup, time: number): Line | undefined {
  if (locked) return endlessLine(since, 0, 0);
  if (load.speed !== undefined && !Number.isNaN(load.speed))
    return endlessLine(since, load.speed, heldSpeedSlope);
  return load.speedProfile && profileLine(load.speedProfile, time);
}
