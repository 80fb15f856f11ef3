import type { Savable } from '../../../base/state.ts';
import { REGISTER_NAMES, type AddressSpace } from './address-space.ts';
import type { Instruction } from './decode.ts';
import type { KernelExports } from './kernel-interface.ts';
import { Cell, Flag, type Registers } from './layout.ts';
import { Program } from './program.ts';

const INTERRUPT_CYCLES = 9;
/** Bytes that an interrupt pushes. */
export const INTERRUPT_FRAME = 5;

/** What the CPU needs beyond plain memory. `cycle` is as for a register: see ../parts/module.ts. */
export interface CpuBus {
  read(address: number, cycle: number): number;
  write(address: number, value: number, cycle: number): void;
  irqIsHigh(cycle: number): boolean;
  /** An RTS that ends at `cycle` has pulled an address that no call pushed there. */
  strayReturn?(target: number, cycle: number): void;
}

/** Has a property for each register in the kernel's memory. */
const RegisterView = class {
  constructor(readonly slots: Int32Array) {}
} as unknown as new (slots: Int32Array) => Registers;

REGISTER_NAMES.forEach((name, slot) => {
  Object.defineProperty(RegisterView.prototype, name, {
    get(this: { slots: Int32Array }): number {
      return this.slots[slot];
    },
    set(this: { slots: Int32Array }, value: number): void {
      this.slots[slot] = value;
    },
  });
});

/** The CPU08 as the chip sees it, with the instructions that concern the chip. The rest are in ./kernel. */
export class Cpu extends RegisterView implements Savable {
  /** Bus cycles since power-on. It stands still while the instruction loop runs. */
  cycle = 0;
  /** Whoever makes the CPU connects it, before it runs. */
  bus!: CpuBus;
  readonly cells: Uint16Array;
  readonly program: Program;
  private readonly kernel: KernelExports;

  constructor(space: AddressSpace) {
    super(space.registers);
    this.cells = space.cells;
    this.kernel = space.startKernel({
      trappedRead: (address, at) => this.bus.read(address, this.cycle + at) & 0xff,
      trappedWrite: (address, value, at) => {
        if ((this.cells[address] & (Cell.Code | Cell.Flash)) === Cell.Code) this.program.forget(address);
        this.bus.write(address, value, this.cycle + at);
      },
      strayReturn: (target, at) => this.bus.strayReturn?.(target, this.cycle + at),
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
   * Runs one instruction, and more until `cycles` have passed; a trapped access may call `setLimit` on the way.
   * Returns false if it stopped before an instruction that is rare or not yet decoded.
   */
  run(cycles: number): boolean {
    this.limit = this.left = cycles;
    const ran = this.kernel.execute();
    this.cycle += this.limit - this.left;
    this.left = this.limit;
    return ran !== 0;
  }

  /** In cycles from the start of the loop under way. */
  setLimit(cycles: number): void {
    this.left += cycles - this.limit;
    this.limit = cycles;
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

  save(): unknown {
    const registers = Object.fromEntries(REGISTER_NAMES.map((name) => [name, this[name]]));
    // How the run was cut into loops is no part of it.
    return { ...registers, limit: 0, left: 0, cycle: this.cycle };
  }

  restore(saved: unknown): void {
    Object.assign(this, saved);
  }

  /** For the branches that test something other than the flags. */
  private isTaken(mnemonic: string): boolean {
    if (mnemonic === 'BMS' || mnemonic === 'BMC') return (this.mask !== 0) === (mnemonic === 'BMS');
    if (mnemonic === 'BIH' || mnemonic === 'BIL')
      return this.bus.irqIsHigh(this.cycle + 1) === (mnemonic === 'BIH');
    return false;
  }
}
