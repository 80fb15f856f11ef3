import { USUAL_POLL } from '../../engine/observers.ts';
import type { Observer, Probe } from '../../base/observer.ts';
import { HeldProbe, PlantProbe } from '../../engine/probes.ts';
import { type Interval, Intervals } from './intervals.ts';
import { SampleGrid } from './sample-grid.ts';
import type { RowSettings } from '../../scenario/scenario.ts';

/** Consecutive samples: their times in seconds, and one array per signal in that signal's unit. */
export interface SampleBlock {
  time: Float64Array;
  values: Float64Array[];
}

const BLOCK_ROWS = 4096;

/**
 * Writes a row at every multiple of `every`: the signals' values then, or their means over the interval that ends
 * then. A block is the receiver's to keep.
 */
export class Recorder implements Observer {
  readonly live: boolean;
  readonly everyStep: boolean;
  readonly pollEvery: number;
  quietUntil = 0;
  private readonly grid: SampleGrid;
  private readonly intervals: Intervals | undefined;
  private readonly times = new Float64Array(BLOCK_ROWS);
  private readonly columns: Float64Array[];
  private rows = 0;

  constructor(
    readonly probes: readonly Probe[],
    every: number,
    private readonly emit: (block: SampleBlock) => void,
    mode: RowSettings['mode'] = 'sample',
  ) {
    const averages = mode === 'mean';
    this.intervals = averages
      ? new Intervals(probes, every, (interval) => this.addMeans(interval))
      : undefined;
    // A cut at a pause would change the last bits of a sum. The plant's steps keep the rows coming instead.
    this.live = !averages;
    this.everyStep = averages;
    this.pollEvery = averages ? Math.min(every, USUAL_POLL) : every;
    this.grid = new SampleGrid(every);
    this.columns = probes.map(() => new Float64Array(BLOCK_ROWS));
  }

  span(start: number, end: number): void {
    const { grid, times, intervals } = this;
    if (intervals) return intervals.span(start, end);
    grid.enter(start, end);
    while (grid.isDue) {
      const first = this.rows;
      for (; grid.isDue && this.rows < BLOCK_ROWS; grid.next()) times[this.rows++] = grid.time;
      this.fillFrom(first);
      if (this.rows === BLOCK_ROWS) this.flush();
    }
    this.quietUntil = grid.time;
  }

  /** Hands over the samples that wait for their block to fill. */
  flush(): void {
    const { rows } = this;
    if (rows === 0) return;
    this.rows = 0;
    this.emit({
      time: this.times.slice(0, rows),
      values: this.columns.map((column) => column.slice(0, rows)),
    });
  }

  private addMeans({ end, means }: Interval): void {
    for (let i = 0; i < means.length; i++) this.columns[i][this.rows] = means[i];
    this.times[this.rows++] = end;
    if (this.rows === BLOCK_ROWS) this.flush();
  }

  /** Column by column, so that each signal's cubic is fetched once. */
  private fillFrom(first: number): void {
    const { probes, columns, times, rows } = this;
    for (let i = 0; i < probes.length; i++) {
      const probe = probes[i];
      if (probe instanceof PlantProbe) probe.fill(times, first, rows, columns[i]);
      else if (probe instanceof HeldProbe)
        for (let row = first; row < rows; row++) columns[i][row] = probe.value;
      else for (let row = first; row < rows; row++) columns[i][row] = probe.valueAt(times[row]);
    }
  }
}
