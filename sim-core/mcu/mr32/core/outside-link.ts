import type { RunEvent } from '../../../base/run-event.ts';
import { Stateful } from '../../../base/state.ts';
import type { OutputLevel, Outside } from '../../controller.ts';
import type { Scheduler } from '../parts/scheduler.ts';
import type { BusClock } from './bus-clock.ts';

const STALE = -Infinity;

/** The latest exchange with the outside, which no later one may precede. A class, so that V8 keeps its numbers unboxed. */
class Exchange {
  time = 0;
  cycle = 0;
}

/** Merges the outside's events with the chip's tasks, the outside's first in a tie, and turns bus cycles into seconds for it. */
export class OutsideLink extends Stateful {
  protected readonly state = new Exchange();
  /** The first whole cycle that is not before the time to run to. */
  end = 0;
  private goal = 0;
  private due = 0;
  /** STALE until the outside is asked, which waits until the answer is needed: a batch of edges then costs one trial step. */
  private dueCycle = STALE;
  private stepping = false;

  constructor(
    private readonly outside: Outside,
    private readonly scheduler: Scheduler,
    private readonly clock: BusClock,
  ) {
    super();
  }

  aimAt(time: number): void {
    this.goal = time;
    this.clockChanged();
  }

  clockChanged(): void {
    this.end = Math.ceil(this.clock.cycleAt(this.goal));
    this.dueCycle = STALE;
  }

  /** The cycle of the next task, or the end of the run. */
  nextStop(): number {
    if (this.dueCycle === STALE) this.ask();
    const task = this.scheduler.next;
    const first = task < this.dueCycle ? task : this.dueCycle;
    return first < this.end ? first : this.end;
  }

  runThrough(cycle: number): void {
    while (this.dueCycle <= cycle || this.scheduler.next <= cycle) this.runNext();
  }

  runBefore(cycle: number): void {
    while (this.dueCycle < cycle || this.scheduler.next < cycle) this.runNext();
  }

  cycleAt(time: number): number {
    const cycle = this.clock.cycleAt(time);
    return cycle > this.state.cycle ? cycle : this.state.cycle;
  }

  /** The cycle of the outside event under way, or else the CPU's. */
  presentCycle(cpuCycle: number): number {
    return this.stepping ? this.state.cycle : cpuCycle;
  }

  /** The time at which to tell the outside of something. Its next event may then be another. */
  exchangeAt(cycle: number): number {
    const time = this.reach(cycle);
    this.dueCycle = STALE;
    return time;
  }

  drive(pin: number, level: OutputLevel, cycle: number): void {
    this.outside.drive(pin, level, this.exchangeAt(cycle));
  }

  volts(pin: number, cycle: number): number {
    return this.outside.analog(pin, this.reach(cycle));
  }

  report(event: Omit<RunEvent, 'time'>, cycle: number): void {
    this.outside.report({ time: this.exchangeAt(cycle), ...event });
  }

  private reach(cycle: number): number {
    const { state } = this;
    let time = this.clock.seconds(cycle);
    // Off the bus clock's grid, rounding could otherwise put the time on the wrong side of an outside event.
    if (time > this.due && this.dueCycle !== STALE) time = this.due;
    if (time > state.time) state.time = time;
    if (cycle > state.cycle) state.cycle = cycle;
    return state.time;
  }

  private runNext(): void {
    if (this.dueCycle === STALE) this.ask();
    else if (this.dueCycle <= this.scheduler.next) this.step();
    else this.scheduler.runNext();
  }

  private ask(): void {
    this.due = this.outside.nextEventTime();
    this.dueCycle = this.cycleAt(this.due);
  }

  private step(): void {
    const { state } = this;
    if (this.due > state.time) state.time = this.due;
    state.cycle = this.dueCycle;
    this.dueCycle = STALE;
    this.stepping = true;
    this.outside.step();
    this.stepping = false;
  }
}
