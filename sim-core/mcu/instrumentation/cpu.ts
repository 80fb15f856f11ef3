import type { CpuRegister, Instruction } from '../debug-port.ts';

/** Where an instruction may take the CPU. How a call keeps its return address is the CPU's own affair. */
export enum Flow {
  Straight,
  /** A branch, whether taken or not, or a jump to a fixed address. */
  Branch,
  /** A call, a return or a computed jump. */
  Transfer,
  InterruptReturn,
}

/** What the CPU does, for each byte, before it accesses one that has the trap. */
export enum Trap {
  /** On a write, it calls `watches.changed`. */
  Watch,
  /** On a write, it calls `debug.written`. */
  Breakpoint,
  /** On a read or a write, it calls `writes.accessed`. */
  PendingWrite,
}

/** Reasons to go one instruction at a time, as bits. A chip's own reasons take those from `FirstOfChip` up. */
export enum SingleStep {
  Writes = 1,
  Watches = 2,
  Debugger = 4,
  FirstOfChip = 8,
}

/**
 * A CPU as instrumentation sees it. Addresses count bytes, and are those of the firmware's symbols. The stack grows
 * down. Instrumentation says which calls the CPU makes in return.
 */
export interface InstrumentedCpu {
  readonly addressBits: number;
  readonly pc: number;
  readonly stackPointer: number;
  /** Since power-on. */
  readonly cycle: number;
  /** Interrupt handlers entered and not yet left. */
  readonly interruptDepth: number;
  /** Executing the firmware: not asleep, in reset or in a boot ROM. */
  readonly running: boolean;
  /** Until the reset vector is fetched. */
  readonly inReset: boolean;
  /** Of the latest instruction that is done. */
  readonly lastAddress: number;
  readonly lastFlow: Flow;
  readonly singleStepReasons: number;

  /** Reads and writes from outside, as a debug probe's. */
  peek(address: number): number;
  poke(address: number, value: number): void;
  isRam(address: number): boolean;
  /** Runs C start-up on a copy of memory, and gives a `peek` at its RAM. Undefined if it reaches none of `mains`. */
  ramAtMain(mains: readonly number[]): ((address: number) => number) | undefined;

  setSingleStep(reason: SingleStep, needed: boolean): void;
  setTrap(trap: Trap, on: boolean, address: number, size: number): void;
  /** Asks for a call to `fetching` before the instruction at this address next runs. */
  trapFetch(address: number): void;
  /** Asks for a call to `stack.deepened` after an instruction that takes the stack pointer below this. */
  setStackFloor(address: number): void;
  /** Lets all happen that was due before the present cycle, and gives the time at which to tell the outside. */
  synchronise(): number;

  registers(): CpuRegister[];
  /** `nameOf` knows the firmware's symbols. */
  disassemble(address: number, nameOf: (address: number) => string | undefined): Instruction;
}
