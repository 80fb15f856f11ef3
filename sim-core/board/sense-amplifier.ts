import { newCubic } from '../../plant-models/cubic.ts';
import type { Wire } from '../scenario/scenario.ts';
import { lowPassAt } from './low-pass.ts';
import { signalNumber, type Waveforms } from './waveforms.ts';

export interface SenseState {
  input: number[];
  origin: number;
  filtered: number;
}

/** The path from a plant signal to a converter's pin, up to where noise and clipping come in. */
export class SenseAmplifier {
  private readonly signal: number;
  /** With a filter: its input from `origin` on, and its output then. At power-on it starts settled. */
  private readonly input = newCubic();
  private origin = 0;
  private filtered = 0;

  constructor(
    readonly wire: Extract<Wire, { sense: unknown }>,
    private readonly waveforms: Waveforms,
  ) {
    this.signal = signalNumber(wire.sense);
  }

  /** Takes up a new piece of the plant. Only an amplifier with a filter needs it. */
  follow(): void {
    const { input, waveforms } = this;
    const wave = waveforms.wave(this.signal);
    const origin = waveforms.origin;
    this.filtered =
      origin === 0 ? wave[0] : lowPassAt(input, this.filtered, this.wire.filter, origin - this.origin);
    for (let power = 0; power < 4; power++) input[power] = wave[power];
    this.origin = origin;
  }

  /** Volts. `gainFactor` is a gain error, which leaves the offset alone. */
  output(time: number, gainFactor: number): number {
    const { gain, offset, filter } = this.wire;
    const sensed =
      filter > 0
        ? lowPassAt(this.input, this.filtered, filter, time - this.origin)
        : this.waveforms.valueAt(this.signal, time);
    return offset + gain * gainFactor * sensed;
  }

  save(): SenseState {
    return { input: [...this.input], origin: this.origin, filtered: this.filtered };
  }

  restore({ input, origin, filtered }: SenseState): void {
    this.input.set(input);
    this.origin = origin;
    this.filtered = filtered;
  }
}
