/** Milliseconds. A run that has fallen further behind its pace than this does not hurry to catch up. */
const MOST_BEHIND = 100;
/** Milliseconds over which the achieved ratio is measured. */
const RATIO_WINDOW = 500;

interface Mark {
  /** Simulated seconds. */
  time: number;
  /** Milliseconds on the wall clock. */
  wall: number;
}

/** Ties simulated time to the wall clock, and measures how fast it really goes. */
export class Pacer {
  /** Simulated seconds per second, as achieved. */
  ratio = 0;
  private pace = 1;
  private origin: Mark = { time: 0, wall: 0 };
  private measured = this.origin;

  /** Starts counting afresh. Infinity is flat out. */
  start(now: Mark, pace = this.pace): void {
    this.pace = pace;
    this.origin = this.measured = now;
  }

  /** How far the run should have come by now. */
  due({ time, wall }: Mark): number {
    if (this.pace === Infinity) return Infinity;
    const latest = time + (this.pace * MOST_BEHIND) / 1000;
    const due = this.origin.time + (this.pace * (wall - this.origin.wall)) / 1000;
    if (due > latest) this.origin = { time: latest, wall };
    return Math.min(due, latest);
  }

  /** Call after each stretch of running. Until a whole window has passed, the ratio is that since the start. */
  measure(now: Mark): void {
    const passed = now.wall - this.measured.wall;
    if (passed >= RATIO_WINDOW || (this.measured === this.origin && passed > 0)) {
      this.ratio = (1000 * (now.time - this.measured.time)) / passed;
    }
    if (passed >= RATIO_WINDOW) this.measured = now;
  }
}
