import { Stateful } from '../../base/state.ts';
import type { Firmware, MemoryWrite } from '../../firmware/firmware.ts';
import type { MemoryPort } from '../controller.ts';
import { SingleStep, type InstrumentedCpu } from './cpu.ts';
import { Debugger } from './debugger.ts';
import { StackDepth } from './stack-depth.ts';
import { Watches } from './watches.ts';
import { Writes } from './writes.ts';

/**
 * Ways to look into firmware and to reach into it, for any CPU. `memory` and `debug` are a controller's ports.
 * The CPU calls the methods below, reports its traps, and ends a run early while `debug.halt` is set.
 */
export class Instrumentation extends Stateful {
  readonly watches: Watches;
  readonly writes: Writes;
  readonly stack: StackDepth;
  readonly debug: Debugger;
  readonly memory: MemoryPort;
  protected readonly state: object;

  /** `presets` are those that are not in FLASH. */
  constructor(
    private readonly cpu: InstrumentedCpu,
    firmware: Firmware,
    presets: readonly MemoryWrite[],
  ) {
    super();
    const watches = (this.watches = new Watches(cpu));
    const writes = (this.writes = new Writes(cpu, watches, presets, firmware));
    this.stack = new StackDepth(cpu);
    this.debug = new Debugger(cpu, firmware);
    this.memory = {
      peek: (address) => cpu.peek(address),
      expected: () => writes.expected(),
      write: (write) => writes.write(write),
      watch: (address, size, settled) => watches.watch(address, size, settled),
    };
    this.state = { watches, writes, stack: this.stack };
  }

  /** After the fetch of the reset vector. */
  started(): void {
    this.stack.begin();
    this.writes.startUp();
  }

  /** Before an instruction whose fetch is trapped; false halts there. Where `debug.hasBreakpoint`, the trap stays. */
  fetching(address: number): boolean {
    this.writes.arriving(address);
    return !this.debug.haltsBefore(address);
  }

  /** While there is a reason to single-step, also asleep or in reset. What is due follows, then `debug.haltIfRequested`. */
  beforeStep(): void {
    const { cpu } = this;
    if (cpu.singleStepReasons & SingleStep.Writes) this.writes.beforeStep();
    if (cpu.singleStepReasons & SingleStep.Watches && !cpu.running) this.watches.afterStep();
  }

  /** After an instruction or the entry to a handler, while there is a reason to single-step. */
  afterStep(): void {
    const { cpu } = this;
    if (cpu.singleStepReasons & SingleStep.Writes) this.writes.afterStep();
    if (cpu.singleStepReasons & SingleStep.Watches) this.watches.afterStep();
    if (cpu.singleStepReasons & SingleStep.Debugger) this.debug.afterStep();
  }

  override restore(saved: unknown): void {
    super.restore(saved);
    this.debug.forgetHalt();
  }
}
