import { cubicAt, type Cubic } from '../../plant-models/cubic.ts';
import type { Plant } from '../../plant-models/plant.ts';
import { ANALOG_SIGNALS, type AnalogSignal } from '../../plant-models/signals.ts';

export const signalNumber = (name: AnalogSignal): number => ANALOG_SIGNALS.indexOf(name);

/** The plant's signals over the step under way. */
export class Waveforms {
  /** The step's length in seconds, once there is a trial step. A field, since V8 allocates a number that is passed. */
  length = 0;

  constructor(private readonly plant: Plant) {}

  get origin(): number {
    return this.plant.time;
  }

  /** See Plant.cubic. */
  cubic(signal: number): Cubic {
    return this.plant.cubic(signal);
  }

  /** A time that rounding has put just before the step counts as its start. */
  valueAt(signal: number, time: number): number {
    const offset = time - this.plant.time;
    return cubicAt(this.cubic(signal), offset > 0 ? offset : 0);
  }

  setWindow(signal: number, low: number, high: number): void {
    this.plant.setThresholdWindow(signal, low, high);
  }

  findCrossings(): boolean {
    return this.plant.findCrossings();
  }

  mayCross(signal: number): boolean {
    return this.plant.mayCross(signal);
  }
}
