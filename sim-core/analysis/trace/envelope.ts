import { newCubic, widenRange } from '../../../plant-models/cubic.ts';
import type { Observer, Probe } from '../../base/observer.ts';

/** A signal's true extremes in each of a number of equal slices of a run, so that no spike is hidden. */
export class Envelope implements Observer {
  readonly probes: readonly Probe[];
  /** Infinity and −Infinity where the run has not been. */
  readonly min: Float64Array;
  readonly max: Float64Array;
  /** Seconds per slice. */
  readonly width: number;
  private readonly cubic = newCubic();
  private readonly range = new Float64Array(2);

  constructor(
    readonly probe: Probe,
    duration: number,
    slices: number,
  ) {
    this.probes = [probe];
    this.min = new Float64Array(slices).fill(Infinity);
    this.max = new Float64Array(slices).fill(-Infinity);
    this.width = duration / slices;
  }

  span(start: number, end: number): void {
    const { min, max, range, cubic, width } = this;
    for (let slice = Math.floor(start / width); slice < min.length && slice * width < end; slice++) {
      const from = Math.max(start, slice * width);
      this.probe.cubicFrom(from, cubic);
      range[0] = min[slice];
      range[1] = max[slice];
      widenRange(cubic, Math.max(0, Math.min(end, (slice + 1) * width) - from), range);
      min[slice] = range[0];
      max[slice] = range[1];
    }
  }
}
