import type { BoardFault } from '../scenario/scenario.ts';

/** What events have done to one pin. */
export interface PinCondition {
  /** Volts that replace whatever is wired to the pin. */
  forced: number | undefined;
  offset: number;
  gainFactor: number;
  /** Volts RMS. */
  noise: number;
  comparatorDead: boolean;
}

export type PinFault = Extract<BoardFault, { pin: string }>;

/** `set` is the voltage that a `set` event holds the pin at. Faults prevail over it, and later ones over earlier. */
export function pinCondition(
  set: number | undefined,
  faults: readonly PinFault[],
  vdd: number,
): PinCondition {
  const condition: PinCondition = { forced: set, offset: 0, gainFactor: 1, noise: 0, comparatorDead: false };
  for (const fault of faults) {
    switch (fault.fault) {
      case 'analog-offset':
        condition.offset += fault.voltage;
        break;
      case 'analog-gain':
        condition.gainFactor *= fault.factor;
        break;
      case 'analog-noise':
        condition.noise = Math.hypot(condition.noise, fault.voltage);
        break;
      case 'analog-stuck':
        condition.forced = fault.voltage;
        break;
      case 'pin-pulse':
        condition.forced = fault.level * vdd;
        break;
      case 'comparator-dead':
        condition.comparatorDead = true;
    }
  }
  return condition;
}
