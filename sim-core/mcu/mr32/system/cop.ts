import { Stateful } from '../../../base/state.ts';
import type { Core } from '../core/core.ts';
import type { Module } from '../parts/module.ts';
import type { Task } from '../parts/scheduler.ts';
import { COPD } from '../device/registers.ts';
import type { Resets } from './resets.ts';

/** In crystal cycles. A service leaves the counter's lowest four bits alone (6.3.2). */
const PERIOD = 2 ** 18;
const UNCLEARED = 16;

/** The watchdog (chapter 6). `startedAt`, `deadline` and `armedFor` are in crystal cycles. */
export class Cop extends Stateful implements Module {
  protected readonly state = { startedAt: 0, servicedAt: 0, deadline: Infinity, armedFor: Infinity };
  private readonly task: Task;

  /** `heldOff` tells whether monitor mode or a break has the watchdog off. */
  constructor(
    private readonly core: Core,
    private readonly resets: Resets,
    private readonly heldOff: (cycle: number) => boolean,
  ) {
    super();
    this.task = core.scheduler.createTask((cycle) => this.expire(cycle));
  }

  /** The bus cycle of the latest service. */
  get servicedAt(): number {
    return this.state.servicedAt;
  }

  reset(): void {
    this.state.deadline = Infinity;
    this.arm();
  }

  /** At the fetch of the reset vector. */
  start(cycle: number): void {
    this.state.startedAt = this.core.clock.crystalAt(cycle);
    this.service(cycle);
    this.arm();
  }

  /** Leaves the task where it is: main loops do this all the time, and `expire` looks again anyway. */
  service(cycle: number): void {
    const { state } = this;
    const counted = this.core.clock.crystalAt(cycle) - state.startedAt;
    state.servicedAt = cycle;
    state.deadline = state.startedAt + UNCLEARED * Math.floor(counted / UNCLEARED) + PERIOD;
  }

  configChanged(): void {
    this.arm();
  }

  clockChanged(): void {
    this.arm();
  }

  private arm(): void {
    const { core, state } = this;
    state.armedFor = core.config & COPD ? Infinity : state.deadline;
    core.scheduler.schedule(this.task, core.clock.cycleAtCrystal(state.armedFor));
  }

  private expire(cycle: number): void {
    const { state } = this;
    if (state.deadline === state.armedFor && this.heldOff(cycle)) state.deadline += PERIOD;
    if (state.deadline !== state.armedFor) return this.arm();
    const milliseconds = ((1e3 * PERIOD) / this.core.clock.crystalFrequency).toPrecision(3);
    this.resets.trigger('cop', cycle, `the COP watchdog was not serviced for ${milliseconds} ms`);
  }
}
