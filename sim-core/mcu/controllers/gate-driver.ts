import { GATES } from '../../../plant-models/parameters.ts';
import type { Outside, PinInfo } from '../controller.ts';

// Shared by the controllers that have no chip. Their first pins are the gates themselves.

export const GATE_PINS: readonly PinInfo[] = GATES.map((name) => ({ name, input: false, output: true }));

/** Lets everything outside happen that comes before `time`. */
export function catchUp(outside: Outside, time: number): void {
  while (outside.nextEventTime() < time) outside.step();
}

export function driveGates(outside: Outside, before: number, mask: number, time: number): void {
  catchUp(outside, time);
  for (let pin = 0; pin < GATES.length; pin++) {
    if (((before ^ mask) >> pin) & 1) outside.drive(pin, (mask >> pin) & 1 ? 1 : 0, time);
  }
}
