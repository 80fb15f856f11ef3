import { Cell } from './cell.ts';
import { execute, Op, Stop } from './execute.ts';
import { Flag } from './flags.ts';
import type { Instruction } from './instruction.ts';
import { Program } from './program.ts';

const INTERRUPT_CYCLES = 9;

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
  previous: number;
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
  /** The instruction under way, or else the latest. */
  current: Instruction;
  /** Bus cycles since power-on. It stands still while the instruction loop runs. */
  cycle = 0;
  /** Cycles since `cycle`: those that the loop has run, and the number from which on it starts nothing. */
  elapsed = 0;
  limit = 0;
  // What the loop and `run` hand to each other; see Stop.
  address = 0;
  value = 0;
  fetched = -1;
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

  /**
   * Runs one instruction, and more until `cycles` have passed; a trapped access may lower `limit` on the way.
   * Returns false if it stopped before an instruction that is rare or not yet decoded.
   */
  run(cycles: number): boolean {
    this.limit = cycles;
    let stop: Stop;
    for (;;) {
      stop = execute(this);
      if (stop === Stop.Read) this.fetchOperand();
      else if (stop === Stop.Target) this.program.at(this.address);
      else if (stop !== Stop.Write) break;
      else {
        this.storeResult();
        if (this.elapsed >= this.limit || this.sp < this.stackFloor) break;
      }
    }
    this.cycle += this.elapsed;
    this.elapsed = 0;
    return stop !== Stop.Op;
  }

  // In these two, `at` counts from `cycle`.

  read(address: number, at: number): number {
    const cell = this.cells[address];
    return (cell & Cell.ReadTraps) === 0 ? cell & Cell.Value : this.bus.read(address, this.cycle + at) & 0xff;
  }

  write(address: number, value: number, at: number): void {
    const cell = this.cells[address];
    if (cell <= Cell.Value) this.cells[address] = value;
    else {
      if ((cell & (Cell.Code | Cell.Flash)) === Cell.Code) this.program.forget(address);
      this.bus.write(address, value, this.cycle + at);
    }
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

  /** Does the instruction at `next`, which the loop left alone. An SWI is only passed: `interrupt` must follow. */
  executeRare(): void {
    const instruction = (this.current = this.next);
    this.next = instruction.next;
    switch (instruction.mnemonic) {
      case 'SWI':
        return;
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
    this.write(this.sp, value, at);
    this.sp = (this.sp - 1) & 0xffff;
  }

  pull(at: number): number {
    this.sp = (this.sp + 1) & 0xffff;
    return this.read(this.sp, at);
  }

  save(): CpuState {
    const { a, hx, sp, cycle } = this;
    return {
      a,
      hx,
      sp,
      pc: this.next.address,
      previous: this.current.address,
      ccr: this.ccr | this.mask,
      cycle,
    };
  }

  restore({ a, hx, sp, pc, previous, ccr, cycle }: CpuState): void {
    Object.assign(this, { a, hx, sp, cycle, ccr: ccr & ~Flag.I, mask: ccr & Flag.I });
    this.next = this.program.at(pc);
    this.current = this.program.at(previous);
  }

  private fetchOperand(): void {
    const { address, current } = this;
    const at = this.elapsed + current.readAt;
    let value = this.read(address, at);
    if (current.readTraps === 0) value = (value << 8) | this.read((address + 1) & 0xffff, at + 1);
    // Its dummy cycle reads the operand again, which a register may notice.
    else if (current.op === Op.Cbeq && this.cells[address] & Cell.Device) this.read(address, at + 1);
    if (current.op === Op.Rts) this.program.at(value);
    // The read may have taken the trap away, and then the loop will not ask.
    const traps = this.cells[address] | (current.readTraps === 0 ? this.cells[(address + 1) & 0xffff] : 0);
    if (traps & Cell.ReadTraps && current.op !== Op.Undecoded) this.fetched = value;
  }

  private storeResult(): void {
    const { address, value, current } = this;
    const at = this.elapsed - current.cycles + current.writeAt;
    if (current.op === Op.Sthx) {
      this.write(address, value >> 8, at - 1);
      this.write(address + 1, value & 0xff, at);
    } else if (current.op === Op.Call || current.op === Op.CallIndexed) {
      this.write((address + 1) & 0xffff, value & 0xff, at - 1);
      this.write(address, value >> 8, at);
    } else this.write(address, value, at);
  }

  private jumpThrough(vector: number, at: number): void {
    const high = this.read(vector, at);
    this.next = this.program.at((high << 8) | this.read(vector + 1, at + 1));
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
