import { InputError } from '../base/input-error.ts';

/** Milliseconds of simulating before other tasks get their turn, and the longest sleep. */
const TURN_MS = 12;
/** Milliseconds. A run that has fallen further behind its pace does not hurry to make up the rest. */
const MOST_LAG = 100;
/** Milliseconds over which the achieved ratio is measured. */
const RATIO_WINDOW = 500;

/** A task of its own, without the milliseconds that a timer would wait. */
export function nextTask(): Promise<void> {
  const { setImmediate } = globalThis as { setImmediate?: (task: () => void) => void };
  return new Promise((resolve) => {
    if (setImmediate) return setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

/** Ties a run to the wall clock, lets other tasks in, and measures the speed. It has no effect on the result. */
export class Pacer {
  /** Simulated seconds per second, as achieved. */
  ratio = 0;
  /** As wanted. Infinity is flat out. */
  pace = Infinity;
  /** A simulated time in seconds, and the wall clock's reading then, in milliseconds. */
  private origin = { time: 0, wall: 0 };
  private measured = { ...this.origin, first: true };
  /** When the present turn began. Undefined between turns. */
  private turn: number | undefined;

  /** Simulated seconds: short enough that a paced run moves smoothly. */
  get longestSlice(): number {
    return (this.pace * TURN_MS) / 1000;
  }

  /** Counts from now. */
  start(time: number, pace: unknown): void {
    if (typeof pace !== 'number' || !(pace > 0)) {
      throw new InputError(`The pace is a ratio to real time above 0, or Infinity; not ${String(pace)}.`);
    }
    this.pace = pace;
    this.origin = { time, wall: performance.now() };
    this.measured = { ...this.origin, first: true };
  }

  /** What to await before asking again, or undefined if a run that stands at `time` may go on. */
  wait(time: number): Promise<void> | undefined {
    const wall = performance.now();
    const ahead = this.origin.wall + (1000 * (time - this.origin.time)) / this.pace - wall;
    if (ahead < -MOST_LAG) this.origin = { time, wall: wall - MOST_LAG };
    if (ahead >= 1 || wall > (this.turn ??= wall) + TURN_MS) {
      this.turn = undefined;
      return ahead < 1 ? nextTask() : new Promise((wake) => setTimeout(wake, Math.min(ahead, TURN_MS)));
    }
    // Until a whole window has passed, the ratio is that since the start.
    const passed = wall - this.measured.wall;
    if (passed >= RATIO_WINDOW || (this.measured.first && passed > 0 && time > this.measured.time)) {
      this.ratio = (1000 * (time - this.measured.time)) / passed;
    }
    if (passed >= RATIO_WINDOW) this.measured = { time, wall, first: false };
    return undefined;
  }
}
