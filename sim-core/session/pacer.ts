import { InputError } from '../base/input-error.ts';

/** Milliseconds of the wall clock. */
const BREATH_EVERY = 25;
/** A run that has fallen further behind than this does not rush to catch up. */
const MOST_LAG = 200;

/** Ties a run to the wall clock, and lets other tasks in. It has no effect on the result. */
export class Pacer {
  private pace = Infinity;
  /** A simulated time, and the wall clock's reading then. */
  private anchor = { time: 0, wall: 0 };
  private lastBreath = 0;
  private wake: (() => void) | undefined;

  /** Simulated seconds: short enough that a paced run moves smoothly. */
  get longestSlice(): number {
    return (this.pace * BREATH_EVERY) / 1000;
  }

  setPace(pace: unknown, time: number): void {
    if (typeof pace !== 'number' || !(pace > 0)) {
      throw new InputError(`The pace is a ratio to real time above 0, or Infinity; not ${String(pace)}.`);
    }
    this.pace = pace;
    this.restart(time);
  }

  /** Counts from now, and ends `untilRestarted`. */
  restart(time: number): void {
    this.anchor = { time, wall: performance.now() };
    this.wake?.();
  }

  untilRestarted(): Promise<void> {
    return new Promise((resolve) => (this.wake = resolve));
  }

  async keepPace(time: number): Promise<void> {
    const now = performance.now();
    const ahead = this.anchor.wall + (1000 * (time - this.anchor.time)) / this.pace - now;
    if (ahead < -MOST_LAG) this.restart(time);
    if (ahead >= 1 || now - this.lastBreath > BREATH_EVERY) await this.breathe(Math.max(0, ahead));
  }

  async breathe(milliseconds = 0): Promise<void> {
    // A timer takes a millisecond at the least, which Node's setImmediate does not.
    const { setImmediate } = globalThis as { setImmediate?: (task: () => void) => void };
    await new Promise<void>((resolve) =>
      milliseconds === 0 && setImmediate ? setImmediate(resolve) : setTimeout(resolve, milliseconds),
    );
    this.lastBreath = performance.now();
  }
}
