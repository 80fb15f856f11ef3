import { cubicAt, newCubic, type Cubic } from '../../plant-models/cubic.ts';
import type { Plant } from '../../plant-models/plant.ts';
import { ANALOG_SIGNALS, type AnalogSignal } from '../../plant-models/signals.ts';

export const signalNumber = (name: AnalogSignal): number => ANALOG_SIGNALS.indexOf(name);

/** The plant's signals over the piece under way, each worked out once however many look at it. */
export class Waveforms {
  private readonly cubics = ANALOG_SIGNALS.map(newCubic);
  /** One bit per signal. */
  private known = 0;

  constructor(private readonly plant: Pick<Plant, 'time' | 'plan' | 'cubic'>) {}

  get origin(): number {
    return this.plant.time;
  }

  cubic(signal: number): Cubic {
    const cubic = this.cubics[signal];
    if ((this.known & (1 << signal)) === 0) {
      this.plant.plan();
      this.plant.cubic(signal, cubic);
      this.known |= 1 << signal;
    }
    return cubic;
  }

  /** A time that rounding has put just before the piece counts as its start. */
  valueAt(signal: number, time: number): number {
    const offset = time - this.plant.time;
    return cubicAt(this.cubic(signal), offset > 0 ? offset : 0);
  }

  /** Call when a new piece begins. */
  forget(): void {
    this.known = 0;
  }
}
