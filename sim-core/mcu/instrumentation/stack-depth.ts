import { Stateful } from '../../base/state.ts';
import type { InstrumentedCpu } from './cpu.ts';

/** Measures the stack by its pointer alone. */
export class StackDepth extends Stateful {
  /** The stack pointer with the stack empty, and the lowest that it has been. `deepest` is in bytes, over all stacks. */
  readonly state = { top: 0, floor: 0, deepest: 0 };

  constructor(private readonly cpu: InstrumentedCpu) {
    super();
  }

  /** The stack is empty, at the present stack pointer. */
  begin(): void {
    this.state.top = this.cpu.stackPointer;
    this.deepened();
  }

  /** After an instruction that loads the stack pointer. One outside the stack as known so far begins another. */
  moved(): void {
    const { stackPointer } = this.cpu;
    if (stackPointer < this.state.floor || stackPointer > this.state.top) this.begin();
  }

  deepened(): void {
    const { cpu, state } = this;
    state.floor = cpu.stackPointer;
    state.deepest = Math.max(state.deepest, state.top - state.floor);
    cpu.setStackFloor(state.floor);
  }

  override restore(saved: unknown): void {
    super.restore(saved);
    this.cpu.setStackFloor(this.state.floor);
  }
}
