import { Stateful } from '../../base/state.ts';
import type { Controller, Outside, PinInfo } from '../controller.ts';
import { catchUp, driveGates, GATE_PINS } from './gate-driver.ts';

/** From each of `times` on, in seconds, the gates whose bits are set in its mask are on. */
interface Capture {
  times: ArrayLike<number>;
  masks: ArrayLike<number>;
}

/** Drives the gates from a capture, with no MCU. They are off before its first row and hold after its last. */
export class GateReplay extends Stateful implements Controller {
  readonly pins: readonly PinInfo[];
  protected readonly state = { time: 0, row: 0 };

  /** The board's `inputs` get pins, so that they can be recorded. */
  constructor(
    private readonly outside: Outside,
    private readonly capture: Capture,
    inputs: readonly string[],
  ) {
    super();
    this.pins = [...GATE_PINS, ...inputs.map((name) => ({ name, input: true, output: false, analog: true }))];
  }

  get time(): number {
    return this.state.time;
  }

  runUntil(time: number): void {
    const { state } = this;
    const { times, masks } = this.capture;
    for (; state.row < times.length && times[state.row] < time; state.row++) {
      const before = state.row > 0 ? masks[state.row - 1] : 0;
      driveGates(this.outside, before, masks[state.row], Math.max(0, times[state.row]));
    }
    catchUp(this.outside, time);
    state.time = Math.max(state.time, time);
  }

  setInput(): void {
    // Nothing acts on its inputs.
  }
}
