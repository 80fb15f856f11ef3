import { SAME_INSTANT } from '../../base/observer.ts';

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
