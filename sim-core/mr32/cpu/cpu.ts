import { Cell } from './cell.ts';
import { Flag } from './flags.ts';
import type { Instruction } from './instruction.ts';
import { Program } from './program.ts';

export const INTERRUPT_CYCLES = 9;

/** What the CPU needs beyond plain memory. `cycle` is as for a register: see module.ts. */
export interface CpuBus {
  read(address: number, cycle: number): number;
  write(address: number, value: number, cycle: number): void;
  irqIsHigh(cycle: number): boolean;
}

export interface CpuState {
  a: number;
  hx: number;
  sp: number;
  pc: number;
  ccr: number;
  cycle: number;
}

/** The CPU08's registers and its rarer instructions. The common ones are in execute.ts. */
export class Cpu {
  a = 0;
  hx = 0;
  sp = 0xff;
  /** All flags but I. That one is `mask`, so that it can be seen while the instruction loop runs. */
  ccr: number = Flag.Ones;
  mask: number = Flag.I;
  next: Instruction;
  /** The latest instruction that did anything out of the ordinary: the one to name in a message. */
  current: Instruction;
  /** Bus cycles since power-on. It stands still while the instruction loop runs. */
  cycle = 0;
  /** The instruction loop starts nothing this many cycles or more after `cycle`. */
  limit = 0;
  /** One bit for each interrupt source that wants service. */
  requests = 0;
  /** The instruction loop stops when SP goes below this. */
  stackFloor = 0;
  readonly program: Program;

  constructor(
    readonly cells: Uint16Array,
    private readonly bus: CpuBus,
  ) {
    this.program = new Program(cells);
    this.next = this.current = this.program.at(0);
  }

  // In these four, `at` counts from `cycle`.

  read(by: Instruction, address: number, at: number): number {
    const cell = this.cells[address];
    return ((cell & Cell.ReadTraps) === 0 ? cell : this.readTrapped(by, address, at)) & Cell.Value;
  }

  write(by: Instruction, address: number, value: number, at: number): void {
    if (this.cells[address] <= Cell.Value) this.cells[address] = value;
    else this.writeTrapped(by, address, value, at);
  }

  readTrapped(by: Instruction, address: number, at: number): number {
    this.current = by;
    return this.bus.read(address, this.cycle + at);
  }

  writeTrapped(by: Instruction, address: number, value: number, at: number): void {
    this.current = by;
    if ((this.cells[address] & (Cell.Code | Cell.Flash)) === Cell.Code) this.program.forget(address);
    this.bus.write(address, value, this.cycle + at);
  }

  stopAfter(instruction: Instruction): void {
    this.current = instruction;
    this.limit = 0;
  }

  setMask(mask: number): void {
    this.mask = mask;
    if (this.requests !== 0) this.limit = 0;
  }

  /** Takes the three cycles that fetch the vector and the first opcode. */
  reset(vector: number): void {
    this.hx &= 0xff;
    this.sp = 0xff;
    this.mask = Flag.I;
    this.jumpThrough(vector, 0);
    this.cycle += 3;
  }

  /** Stacks the registers, with `next` as the return address, and goes to the handler. */
  interrupt(vector: number): void {
    const { address } = this.next;
    this.push(address & 0xff, 2);
    this.push(address >> 8, 3);
    this.push(this.hx & 0xff, 4);
    this.push(this.a, 5);
    this.push(this.ccr | this.mask, 6);
    this.mask = Flag.I;
    this.jumpThrough(vector, 6);
    this.cycle += INTERRUPT_CYCLES;
  }

  /** Does the instruction at `next`, which the loop left alone. SWI takes its handler from `swiVector`. */
  executeRare(swiVector: number): void {
    const instruction = (this.current = this.next);
    this.next = instruction.next;
    switch (instruction.mnemonic) {
      case 'SWI':
        return this.interrupt(swiVector);
      case 'RTI':
        this.unstack();
        break;
      case 'WAIT':
        this.mask = 0;
        break;
      case 'TXS':
        this.sp = (this.hx - 1) & 0xffff;
        break;
      case 'RSP':
        this.sp |= 0xff;
        break;
      case 'DIV':
        this.divide();
        break;
      case 'DAA':
        this.adjustDecimal();
        break;
      case 'BMS':
      case 'BMC':
        if ((this.mask !== 0) === (instruction.mnemonic === 'BMS')) this.next = instruction.target;
        break;
      case 'BIH':
      case 'BIL':
        if (this.bus.irqIsHigh(this.cycle + 1) === (instruction.mnemonic === 'BIH'))
          this.next = instruction.target;
        break;
    }
    this.cycle += instruction.cycles;
  }

  /** The work of RTI. */
  unstack(): void {
    const ccr = this.pull(1);
    this.ccr = (ccr | Flag.Ones) & ~Flag.I;
    this.mask = ccr & Flag.I;
    this.a = this.pull(2);
    this.hx = (this.hx & 0xff00) | this.pull(3);
    this.next = this.program.at((this.pull(4) << 8) | this.pull(5));
  }

  push(value: number, at: number): void {
    this.write(this.current, this.sp, value, at);
    this.sp = (this.sp - 1) & 0xffff;
  }

  pull(at: number): number {
    this.sp = (this.sp + 1) & 0xffff;
    return this.read(this.current, this.sp, at);
  }

  save(): CpuState {
    const { a, hx, sp, cycle } = this;
    return { a, hx, sp, pc: this.next.address, ccr: this.ccr | this.mask, cycle };
  }

  restore({ a, hx, sp, pc, ccr, cycle }: CpuState): void {
    Object.assign(this, { a, hx, sp, cycle, ccr: ccr & ~Flag.I, mask: ccr & Flag.I });
    this.next = this.current = this.program.at(pc);
  }

  private jumpThrough(vector: number, at: number): void {
    const high = this.read(this.current, vector, at);
    this.next = this.program.at((high << 8) | this.read(this.current, vector + 1, at + 1));
  }

  /** A quotient that does not fit leaves A and H undefined; here they stay as they were. */
  private divide(): void {
    const divisor = this.hx & 0xff;
    if (this.hx >> 8 >= divisor) {
      this.ccr |= Flag.C;
      return;
    }
    const dividend = (this.hx & 0xff00) | this.a;
    this.a = (dividend / divisor) | 0;
    this.hx = ((dividend % divisor) << 8) | divisor;
    this.ccr = (this.ccr & ~(Flag.Z | Flag.C)) | (this.a === 0 ? Flag.Z : 0);
  }

  private adjustDecimal(): void {
    const low = (this.ccr & Flag.H) !== 0 || (this.a & 0x0f) > 9;
    const high = (this.ccr & Flag.C) !== 0 || this.a > 0x99;
    this.a = (this.a + (low ? 0x06 : 0) + (high ? 0x60 : 0)) & 0xff;
    this.ccr &= ~(Flag.N | Flag.Z);
    this.ccr |= (high ? Flag.C : 0) | (this.a >= 0x80 ? Flag.N : 0) | (this.a === 0 ? Flag.Z : 0);
  }
}
