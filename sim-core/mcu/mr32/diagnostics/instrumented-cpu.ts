import type { CpuRegister, Instruction } from '../../debug-port.ts';
import { Flow, Trap, type InstrumentedCpu, type SingleStep } from '../../instrumentation/cpu.ts';
import { Activity, type Core } from '../core/core.ts';
import { disassemble, type Namer } from '../cpu/disassemble.ts';
import { Cell, Op } from '../cpu/layout.ts';
import { RAM, within } from '../device/memory-map.ts';
import { registerAt } from '../device/registers.ts';
import { ramAtMain } from './trial-runs.ts';

const TRAPS: Record<Trap, Cell> = {
  [Trap.Watch]: Cell.Watched,
  [Trap.Breakpoint]: Cell.Breakpoint,
  [Trap.PendingWrite]: Cell.Awaited,
};

/** A trapped instruction is left undecoded, and a trapped byte is marked in its cell: the loop itself checks nothing. */
export class InstrumentedCpu08 implements InstrumentedCpu {
  readonly addressBits = 16;

  constructor(private readonly core: Core) {}

  get pc(): number {
    return this.core.cpu.pc;
  }

  get stackPointer(): number {
    return this.core.cpu.sp;
  }

  get cycle(): number {
    return this.core.cpu.cycle;
  }

  get interruptDepth(): number {
    return this.core.interrupts.depth;
  }

  get running(): boolean {
    return this.core.activity === Activity.Running;
  }

  get inReset(): boolean {
    return this.core.inReset;
  }

  get lastAddress(): number {
    return this.core.cpu.currentPc;
  }

  get lastFlow(): Flow {
    const { op, mnemonic } = this.core.cpu.current;
    if (op >= Op.JumpIndexed && op <= Op.Rts) return Flow.Transfer;
    if (op >= Op.BranchIfSet && op <= Op.Jump) return Flow.Branch;
    return mnemonic === 'RTI' ? Flow.InterruptReturn : Flow.Straight;
  }

  get singleStepReasons(): number {
    return this.core.singleStepReasons;
  }

  peek(address: number): number {
    const { memory, link, cpu } = this.core;
    return memory.peek(address & 0xffff, link.presentCycle(cpu.cycle));
  }

  poke(address: number, value: number): void {
    const { core } = this;
    if (this.isRam(address) || core.memory.isFlash(address)) return core.patch(address, value);
    core.memory.registerAt(address)?.write?.(value, core.cpu.cycle);
    core.disturb();
  }

  isRam(address: number): boolean {
    return within(RAM, address);
  }

  ramAtMain(mains: readonly number[]): ((address: number) => number) | undefined {
    return ramAtMain(this.core, mains);
  }

  setSingleStep(reason: SingleStep, needed: boolean): void {
    this.core.setSingleStep(reason, needed);
  }

  setTrap(trap: Trap, on: boolean, address: number, size: number): void {
    this.core.memory.mark(TRAPS[trap], on, address, address + size);
    this.core.disturb();
  }

  trapFetch(address: number): void {
    this.core.cpu.program.forget(address);
    this.core.disturb();
  }

  setStackFloor(address: number): void {
    this.core.cpu.stackFloor = address;
  }

  synchronise(): number {
    const { link, cpu } = this.core;
    link.runBefore(cpu.cycle);
    return link.exchangeAt(cpu.cycle);
  }

  registers(): CpuRegister[] {
    const { a, hx, sp, pc, ccr, mask } = this.core.cpu;
    return [
      { name: 'A', value: a, size: 1 },
      { name: 'H:X', value: hx, size: 2 },
      { name: 'SP', value: sp, size: 2 },
      { name: 'PC', value: pc, size: 2 },
      { name: 'CCR', value: ccr | mask, size: 1, bits: ['V', '', '', 'H', 'I', 'N', 'Z', 'C'] },
    ];
  }

  disassemble(address: number, nameOf: Namer): Instruction {
    return disassemble(
      (at) => this.core.memory.byte(at),
      address & 0xffff,
      (at) => registerAt(at)?.name ?? nameOf(at),
    );
  }
}
