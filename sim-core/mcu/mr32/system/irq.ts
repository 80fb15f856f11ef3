import { Stateful } from '../../../base/state.ts';
import type { Core } from '../core/core.ts';
import { pinNumber } from '../device/pinout.ts';
import { interruptNumber } from '../device/vectors.ts';
import { mapRegister, type Module } from '../parts/module.ts';
import type { Task } from '../parts/scheduler.ts';

const IRQF = 0x08;
const ACK1 = 0x04;
const IMASK1 = 0x02;
const MODE1 = 0x01;

const PIN = pinNumber('IRQ');
export const IRQ_SOURCE = interruptNumber('IRQ');

/** The external interrupt (chapter 8). */
export class Irq extends Stateful implements Module {
  protected readonly state = { control: 0, latched: false };
  private readonly synchroniser: Task;

  constructor(private readonly core: Core) {
    super();
    const { state } = this;
    this.synchroniser = core.scheduler.createTask((cycle) => this.update(cycle));
    core.pins.listen(PIN, (level, cycle) => {
      if (level === 0) state.latched = true;
      core.scheduler.schedule(this.synchroniser, Math.min(this.synchroniser.due, Math.ceil(cycle) + 1));
    });
    mapRegister(core, 'ISCR', {
      peek: () => state.control | (this.pending() ? IRQF : 0),
      write: (value, cycle) => {
        state.control = value & (IMASK1 | MODE1);
        if (value & ACK1 && !core.flagsProtected) state.latched = false;
        this.update(cycle);
      },
    });
  }

  reset(cycle: number): void {
    this.state.control = 0;
    this.core.scheduler.cancel(this.synchroniser);
    this.vectorFetched(cycle);
  }

  vectorFetched(cycle: number): void {
    this.state.latched = false;
    this.update(cycle);
  }

  private pending(): boolean {
    return this.state.latched || ((this.state.control & MODE1) !== 0 && this.core.pins.level(PIN) === 0);
  }

  private update(cycle: number): void {
    this.core.request(IRQ_SOURCE, this.pending() && (this.state.control & IMASK1) === 0, cycle);
  }
}
