import type { AddressSpace, Kernel } from './address-space.ts';
import type { Instruction } from './instruction.ts';
import { Cell, Flag, Slot } from './layout.ts';
import { Program } from './program.ts';
import { Registers } from './registers.ts';

const INTERRUPT_CYCLES = 9;

/** What the CPU needs beyond plain memory. `cycle` is as for a register: see module.ts. */
export interface CpuBus {
  read(address: number, cycle: number): number;
  write(address: number, value: number, cycle: number): void;
  irqIsHigh(cycle: number): boolean;
  /** An RTS that ends at `cycle` has pulled an address that no call pushed there. */
  strayReturn?(target: number, cycle: number): void;
}

export interface CpuState {
  a: number;
  hx: number;
  sp: number;
  pc: number;
  previous: number;
  ccr: number;
  cycle: number;
}

/** The CPU08 as the chip sees it, with the instructions that concern the chip. The rest are in ./kernel. */
export class Cpu extends Registers {
  /** Bus cycles since power-on. It stands still while the instruction loop runs. */
  cycle = 0;
  readonly cells: Uint16Array;
  readonly program: Program;
  private readonly kernel: Kernel;

  constructor(
    space: AddressSpace,
    private readonly bus: CpuBus,
  ) {
    super(space.registers);
    this.cells = space.cells;
    this.kernel = space.startKernel({
      trappedRead: (address, at) => bus.read(address, this.cycle + at) & 0xff,
      trappedWrite: (address, value, at) => {
        if ((this.cells[address] & (Cell.Code | Cell.Flash)) === Cell.Code) this.program.forget(address);
        bus.write(address, value, this.cycle + at);
      },
      strayReturn: (target, at) => bus.strayReturn?.(target, this.cycle + at),
    });
    this.program = new Program(space.cells, this.kernel);
    this.sp = 0xff;
    this.ccr = Flag.Ones;
    this.mask = Flag.I;
  }

  /** The instruction under way, or else the next. */
  get next(): Instruction {
    return this.program.at(this.pc);
  }

  /** The latest instruction that is done. */
  get current(): Instruction {
    return this.program.at(this.currentPc);
  }

  /**
   * Runs one instruction, and more until `cycles` have passed; a trapped access may lower `limit` on the way.
   * Returns false if it stopped before an instruction that is rare or not yet decoded.
   */
  run(cycles: number): boolean {
    const { slots } = this;
    slots[Slot.Limit] = slots[Slot.Left] = cycles;
    const ran = this.kernel.execute();
    this.cycle += slots[Slot.Limit] - slots[Slot.Left];
    slots[Slot.Left] = slots[Slot.Limit];
    return ran !== 0;
  }

  /** Takes the three cycles that fetch the vector and the first opcode. */
  reset(vector: number): void {
    this.hx &= 0xff;
    this.sp = 0xff;
    this.mask = Flag.I;
    this.pc = this.kernel.readWord(vector, 0);
    this.cycle += 3;
  }

  /** Stacks the registers, with `pc` as the return address, and goes to the handler. */
  interrupt(vector: number): void {
    this.kernel.interrupt(vector);
    this.cycle += INTERRUPT_CYCLES;
  }

  /** Does the instruction at `pc`, which the loop left alone. An SWI is only passed: `interrupt` must follow. */
  executeRare(): void {
    const { address, mnemonic, next, target, cycles } = this.next;
    this.currentPc = address;
    if (mnemonic === 'RTI') this.unstack();
    else this.pc = this.isTaken(mnemonic) ? target : next;
    switch (mnemonic) {
      case 'SWI':
        return;
      case 'WAIT':
        this.mask = 0;
        break;
      case 'TXS':
        this.sp = (this.hx - 1) & 0xffff;
        break;
      case 'RSP':
        this.sp |= 0xff;
        break;
    }
    this.cycle += cycles;
  }

  /** The work of RTI. */
  unstack(): void {
    this.kernel.unstack();
  }

  // In these four, `at` counts from `cycle`.

  read(address: number, at: number): number {
    return this.kernel.read(address, at);
  }

  write(address: number, value: number, at: number): void {
    this.kernel.write(address, value, at);
  }

  push(value: number, at: number): void {
    this.kernel.push(value, at);
  }

  pull(at: number): number {
    return this.kernel.pull(at);
  }

  save(): CpuState {
    const { a, hx, sp, pc, cycle } = this;
    return { a, hx, sp, pc, previous: this.currentPc, ccr: this.ccr | this.mask, cycle };
  }

  restore({ a, hx, sp, pc, previous, ccr, cycle }: CpuState): void {
    Object.assign(this, {
      a,
      hx,
      sp,
      pc,
      currentPc: previous,
      cycle,
      ccr: ccr & ~Flag.I,
      mask: ccr & Flag.I,
    });
  }

  /** For the branches that test something other than the flags. */
  private isTaken(mnemonic: string): boolean {
    if (mnemonic === 'BMS' || mnemonic === 'BMC') return (this.mask !== 0) === (mnemonic === 'BMS');
    if (mnemonic === 'BIH' || mnemonic === 'BIL')
      return this.bus.irqIsHigh(this.cycle + 1) === (mnemonic === 'BIH');
    return false;
  }
}
