import type { Controller, Outside, PinInfo } from '../controller.ts';
import { catchUp, driveGates, GATE_PINS } from './gate-driver.ts';

/** From each of `times` on, in seconds, the gates whose bits are set in its mask are on. */
interface Capture {
  times: ArrayLike<number>;
  masks: ArrayLike<number>;
}

interface ReplayState {
  time: number;
  row: number;
}

/** Drives the gates from a capture, with no MCU. They are off before its first row and hold after its last. */
export class GateReplay implements Controller {
  readonly pins: readonly PinInfo[];
  time = 0;
  private row = 0;

  /** The board's `inputs` get pins, so that they can be recorded. */
  constructor(
    private readonly outside: Outside,
    private readonly capture: Capture,
    inputs: readonly string[],
  ) {
    this.pins = [...GATE_PINS, ...inputs.map((name) => ({ name, input: true, output: false, analog: true }))];
  }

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
    // Nothing acts on its inputs.
  }

  save(): ReplayState {
    return { time: this.time, row: this.row };
  }

  restore(state: unknown): void {
    ({ time: this.time, row: this.row } = state as ReplayState);
  }
}
