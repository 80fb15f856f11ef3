import type { GateCapture } from '../scenario/scenario.ts';
import type { Controller, Outside } from './controller.ts';
import { catchUp, driveGates, GATE_PINS } from './gate-driver.ts';

interface ReplayState {
  time: number;
  row: number;
}

/** Drives the gates from a capture, with no MCU. They are off before its first row and hold after its last. */
export class GateReplay implements Controller {
  readonly pins = GATE_PINS;
  time = 0;
  private row = 0;

  constructor(
    private readonly outside: Outside,
    private readonly capture: GateCapture,
  ) {}

  runUntil(time: number): void {
    const { times, masks } = this.capture;
    for (; this.row < times.length && times[this.row] < time; this.row++) {
      const before = this.row > 0 ? masks[this.row - 1] : 0;
      driveGates(this.outside, before, masks[this.row], Math.max(0, times[this.row]));
    }
    catchUp(this.outside, time);
    this.time = Math.max(this.time, time);
  }

  setInput(): void {
    // It has no inputs.
  }

  save(): ReplayState {
    return { time: this.time, row: this.row };
  }

  restore(state: unknown): void {
    ({ time: this.time, row: this.row } = state as ReplayState);
  }
}
