import type { Drive, Outside } from '../../controller/controller.ts';
import type { RunEvent } from '../../run-event.ts';
import type { Scheduler, Task } from '../scheduler.ts';
import type { BusClock } from './bus-clock.ts';
import { Stateful } from './stateful.ts';

/** Puts the outside's next event on the chip's queue, and turns bus cycles into seconds for it. */
export class OutsideLink extends Stateful<{
  /** Of the latest exchange with the outside, which no later one may precede. */
  time: number;
  cycle: number;
}> {
  /** The first whole cycle that is not before the time to run to. */
  end = 0;
  private goal = 0;
  private due = 0;
  /** The outside is asked only when the answer is needed, so that a batch of edges costs it one plan. */
  private stale = true;
  private stepping = false;
  private readonly task: Task;

  constructor(
    private readonly outside: Outside,
    private readonly scheduler: Scheduler,
    private readonly clock: BusClock,
  ) {
    super({ time: 0, cycle: 0 });
    this.task = scheduler.createTask((cycle) => this.step(cycle));
  }

  aimAt(time: number): void {
    this.goal = time;
    this.clockChanged();
  }

  clockChanged(): void {
    this.end = Math.ceil(this.clock.cycleAt(this.goal));
    this.stale = true;
  }

  /** The cycle of the next task, or the end of the run. */
  nextStop(): number {
    if (this.stale) this.ask();
    return Math.min(this.scheduler.next, this.end);
  }

  runThrough(cycle: number): void {
    const { scheduler } = this;
    for (;;) {
      if (this.stale) this.ask();
      if (scheduler.next > cycle) return;
      scheduler.runNext();
    }
  }

  runBefore(cycle: number): void {
    const { scheduler } = this;
    for (;;) {
      if (this.stale) this.ask();
      if (scheduler.next >= cycle) return;
      scheduler.runNext();
    }
  }

  cycleAt(time: number): number {
    return Math.max(this.clock.cycleAt(time), this.state.cycle);
  }

  /** The cycle of the outside event under way, or else the CPU's. */
  presentCycle(cpuCycle: number): number {
    return this.stepping ? this.state.cycle : cpuCycle;
  }

  /** The time at which to tell the outside of something. Its next event may then be another. */
  exchangeAt(cycle: number): number {
    const { state } = this;
    // Off the bus clock's grid, rounding could otherwise put the time on the wrong side of an outside event.
    const time = this.stale ? this.clock.seconds(cycle) : Math.min(this.clock.seconds(cycle), this.due);
    if (time > state.time) state.time = time;
    if (cycle > state.cycle) state.cycle = cycle;
    this.stale = true;
    return state.time;
  }

  drive(pin: number, level: Drive, cycle: number): void {
    this.outside.drive(pin, level, this.exchangeAt(cycle));
  }

  volts(pin: number, cycle: number): number {
    return this.outside.analog(pin, this.exchangeAt(cycle));
  }

  report(event: Omit<RunEvent, 'time'>, cycle: number): void {
    this.outside.report({ time: this.exchangeAt(cycle), ...event });
  }

  private ask(): void {
    this.stale = false;
    this.due = this.outside.nextEventTime();
    this.scheduler.schedule(this.task, this.cycleAt(this.due));
  }

  private step(cycle: number): void {
    const { state } = this;
    if (this.due > state.time) state.time = this.due;
    state.cycle = cycle;
    this.stale = this.stepping = true;
    this.outside.step();
    this.stepping = false;
  }
}
