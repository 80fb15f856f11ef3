import { newCubic } from '../../plant-models/cubic.ts';
import type { Wire } from '../scenario/scenario.ts';
import { Stateful } from '../base/state.ts';
import { lowPassAt } from './low-pass.ts';
import { signalNumber, type Waveforms } from './waveforms.ts';

/** The path from a plant signal to an ADC's pin, up to where noise and clipping come in. */
export class SenseAmplifier extends Stateful {
  private readonly signal: number;
  /** With a filter: its input from `origin` on, and its output then. At power-on it starts settled. */
  protected readonly state = { input: newCubic(), origin: 0, filtered: 0 };

  constructor(
    readonly wire: Extract<Wire, { sense: unknown }>,
    private readonly waveforms: Waveforms,
  ) {
    super();
    this.signal = signalNumber(wire.sense);
  }

  /** Takes up a new step of the plant. Only an amplifier with a filter needs it. */
  follow(): void {
    const { state, waveforms } = this;
    const { input } = state;
    const cubic = waveforms.cubic(this.signal);
    const origin = waveforms.origin;
    state.filtered =
      origin === 0 ? cubic[0] : lowPassAt(input, state.filtered, this.wire.filter, origin - state.origin);
    for (let power = 0; power < 4; power++) input[power] = cubic[power];
    state.origin = origin;
  }

  /** Volts. `gainFactor` is a gain error, which leaves the offset alone. */
  output(time: number, gainFactor: number): number {
    const { gain, offset, filter } = this.wire;
    const { input, filtered, origin } = this.state;
    const sensed =
      filter > 0
        ? lowPassAt(input, filtered, filter, time - origin)
        : this.waveforms.valueAt(this.signal, time);
    return offset + gain * gainFactor * sensed;
  }
}
