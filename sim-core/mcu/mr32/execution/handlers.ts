import { Activity, type Core } from '../core/core.ts';
import { INTERRUPT_FRAME } from '../cpu/cpu.ts';
import { hexWord } from '../device/hex.ts';
import { BLANK_VECTOR, within } from '../device/memory-map.ts';
import {
  BREAK,
  HANDLER_NAMES,
  INTERRUPT_NAMES,
  interruptNumber,
  SOFTWARE,
  SWI_VECTOR,
  vectorAddress,
} from '../device/vectors.ts';
import type { Returns } from '../diagnostics/returns.ts';
import { IRQ_SOURCE } from '../system/irq.ts';
import type { System } from '../system/system.ts';

const FAULT_SOURCES = { start: interruptNumber('FAULT1'), end: interruptNumber('FAULT4') + 1 };

/** Takes the CPU into handlers and out of them, and tells the modules that care (14.5). */
export class Handlers {
  constructor(
    private readonly core: Core,
    private readonly system: System,
    private readonly returns: Returns,
  ) {}

  takeInterrupt(): void {
    const { core } = this;
    const { cpu, link } = core;
    // The lowest bit has the highest priority.
    const source = 31 - Math.clz32(cpu.requests & -cpu.requests);
    cpu.currentPc = cpu.pc;
    this.enter(source, vectorAddress(source));
    if (source === IRQ_SOURCE) {
      const vectorFetch = cpu.cycle - 2;
      link.runBefore(vectorFetch);
      this.system.irq.vectorFetched(vectorFetch);
    } else if (within(FAULT_SOURCES, source)) {
      link.runBefore(cpu.cycle);
      if (core.activity !== Activity.Running) return;
      const name = INTERRUPT_NAMES[source];
      core.report('handler', name, `The firmware's ${name} handler runs.`, cpu.cycle);
    }
  }

  takeBreak(): void {
    const { cpu } = this.core;
    cpu.currentPc = cpu.pc;
    this.system.breaks.enter(cpu.cycle);
    this.enter(BREAK, this.system.monitor.vector(SWI_VECTOR));
  }

  /** Once the CPU has passed an SWI. */
  takeSwi(): void {
    this.enter(SOFTWARE, this.system.monitor.vector(SWI_VECTOR));
  }

  /** Once the CPU has done an RTI. */
  returned(): void {
    const { cpu, link, interrupts } = this.core;
    const { breaks } = this.system;
    interrupts.leave(cpu.cycle);
    if (!breaks.inBreak || interrupts.isInside(BREAK)) return;
    link.runBefore(cpu.cycle);
    breaks.leave(cpu.cycle);
  }

  private enter(source: number, vector: number): void {
    const { core } = this;
    const { cpu } = core;
    const { cycle, sp } = cpu;
    core.setActivity(Activity.Running, cycle);
    if (core.memory.word(vector) === BLANK_VECTOR) {
      const name = HANDLER_NAMES[source];
      const code = `erased-vector-${name.toLowerCase().replace('_', '-')}`;
      const message = `The ${name} interrupt was taken, but its vector at ${hexWord(vector)} is erased: the firmware has no handler for it.`;
      core.warn(code, message, cycle, cpu.currentPc);
    }
    this.returns.entering(source);
    cpu.interrupt(vector);
    core.interrupts.entered(source, cycle, cpu.cycle, sp, INTERRUPT_FRAME);
  }
}
