import type { Observer, Probe } from '../simulation/observer.ts';
import { HeldProbe, PlantProbe } from '../simulation/probes.ts';
import { SampleGrid } from './sample-grid.ts';

/** Consecutive samples: their times in seconds, and one array per signal in that signal's unit. */
export interface SampleBlock {
  time: Float64Array;
  values: Float64Array[];
}

const BLOCK_ROWS = 4096;

/** Samples signals at every multiple of `every`. A block is the receiver's to keep. */
export class Recorder implements Observer {
  readonly live = true;
  readonly pollEvery: number;
  quietUntil = 0;
  private readonly grid: SampleGrid;
  private readonly times = new Float64Array(BLOCK_ROWS);
  private readonly columns: Float64Array[];
  private rows = 0;

  constructor(
    readonly probes: readonly Probe[],
    every: number,
    private readonly emit: (block: SampleBlock) => void,
  ) {
    this.pollEvery = every;
    this.grid = new SampleGrid(every);
    this.columns = probes.map(() => new Float64Array(BLOCK_ROWS));
  }

  span(start: number, end: number): void {
    const { grid, times } = this;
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
