import { type Cubic, cubicAt, newCubic } from '../../../plant-models/cubic.ts';
import { areaUnder } from '../../measures/kinds/integral.ts';
import { type Probe, SAME_INSTANT } from '../../base/observer.ts';
import { SampleGrid } from './sample-grid.ts';

/** From one multiple of `every` to the next, with an entry for each probe. It is written over by the next. */
export interface Interval {
  end: number;
  means: Float64Array;
  /** The samples at its two ends. */
  first: Float64Array;
  last: Float64Array;
}

/** Integrates signals exactly between the multiples of `every`. An interval whose start was missed is left out. */
export class Intervals {
  private readonly grid: SampleGrid;
  private readonly cubics: Cubic[];
  private readonly areas: Float64Array;
  private readonly interval: Interval;
  /** Where the interval under way began. NaN before the first multiple. */
  private began = NaN;

  constructor(
    private readonly probes: readonly Probe[],
    every: number,
    private readonly closed: (interval: Interval) => void,
  ) {
    const perProbe = (): Float64Array => new Float64Array(probes.length);
    this.grid = new SampleGrid(every);
    this.cubics = probes.map(newCubic);
    this.areas = perProbe();
    this.interval = { end: 0, means: perProbe(), first: perProbe(), last: perProbe() };
  }

  /** Drops the interval under way, for a caller that will leave spans out. */
  forget(): void {
    this.began = NaN;
  }

  span(start: number, end: number): void {
    const { probes, grid, cubics, areas, interval } = this;
    const { means, first, last } = interval;
    for (let i = 0; i < probes.length; i++) probes[i].cubicFrom(start, cubics[i]);
    for (grid.enter(start, end); grid.isDue; grid.next()) {
      const time = Math.max(start, grid.time);
      const length = time - this.began;
      for (let i = 0; i < probes.length; i++) {
        const area = areaUnder(cubics[i], time - start);
        means[i] = (areas[i] + area) / length;
        // The rest of this span will be added from the span's start.
        areas[i] = -area;
        first[i] = last[i];
        last[i] = cubicAt(cubics[i], time - start);
      }
      this.began = time;
      interval.end = grid.time;
      if (length > SAME_INSTANT) this.closed(interval);
    }
    for (let i = 0; i < probes.length; i++) areas[i] += areaUnder(cubics[i], end - start);
  }
}
