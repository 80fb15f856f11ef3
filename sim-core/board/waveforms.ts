import type { Plant } from '../../plant-models/plant.ts';
import { ANALOG_SIGNALS, type AnalogSignal } from '../../plant-models/signals.ts';
import { Wave } from '../../plant-models/wave.ts';

export const signalNumber = (name: AnalogSignal): number => ANALOG_SIGNALS.indexOf(name);

/** The plant's signals over the piece under way, each worked out once however many look at it. */
export class Waveforms {
  /** The piece's length in seconds, once it is planned. A field, since V8 allocates a number that is passed. */
  length = 0;
  private readonly waves = ANALOG_SIGNALS.map(() => new Wave());
  /** One bit per signal. */
  private known = 0;

  constructor(private readonly plant: Plant) {}

  get origin(): number {
    return this.plant.time;
  }

  wave(signal: number): Wave {
    if ((this.known & (1 << signal)) !== 0) return this.waves[signal];
    this.known |= 1 << signal;
    return this.plant.wave(signal, this.waves[signal]);
  }

  /** A time that rounding has put just before the piece counts as its start. */
  valueAt(signal: number, time: number): number {
    const offset = time - this.plant.time;
    return this.wave(signal).at(offset > 0 ? offset : 0);
  }

  setFence(signal: number, low: number, high: number): void {
    this.plant.setFence(signal, low, high);
  }

  /** One bit for each signal that leaves its fence in the piece. */
  escapes(): number {
    return this.plant.escapes();
  }

  /** Call when a new piece begins. */
  forget(): void {
    this.known = 0;
  }
}
