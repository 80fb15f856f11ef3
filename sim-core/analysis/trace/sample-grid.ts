/** Seconds. A sample this close before an edge is on it, and shows the value after it, whatever the rounding. */
export const SAME_INSTANT = 1e-10;

export const RECORD_MODES = ['sample', 'mean'] as const;

export interface RowSettings {
  /** Seconds. */
  every: number;
  mode?: (typeof RECORD_MODES)[number];
}

/** Walks the multiples of `every`, as spans go by. */
export class SampleGrid {
  /** The next sample's time. */
  time = 0;
  private index = 0;
  private reached = 0;

  constructor(private readonly every: number) {}

  /** Call with each span. After a late start or a restore, the grid is taken up there. */
  enter(start: number, end: number): void {
    if (start < this.reached || this.time < start - SAME_INSTANT) {
      this.index = Math.max(0, Math.ceil((start - SAME_INSTANT) / this.every));
      this.time = this.index * this.every;
    }
    this.reached = end;
  }

  /** True if the next sample belongs to the span that was entered. */
  get isDue(): boolean {
    return this.time < this.reached - SAME_INSTANT;
  }

  next(): void {
    this.time = ++this.index * this.every;
  }
}
