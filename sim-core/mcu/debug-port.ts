export interface Instruction {
  address: number;
  bytes: number[];
  text: string;
  flow: 'plain' | 'call' | 'return';
  /** Where a branch, jump or call goes, when that is fixed. */
  target?: number;
}

export interface CpuRegister {
  name: string;
  value: number;
  /** Bytes. */
  size: number;
  /** From the top bit down. */
  bits?: readonly string[];
}

export interface Breakpoints {
  addresses: readonly number[];
  writes: readonly { address: number; size: number }[];
}

export interface Halt {
  reason: 'breakpoint' | 'write' | 'step' | 'request';
  /** The breakpoint, or the byte that was written. */
  address: number;
}

/** Stopping and looking never change a run. A halt makes `runUntil` return early; the next call goes on. */
export interface DebugPort {
  /** The width of an address: 16 unless given. */
  readonly addressBits?: number;
  readonly pc: number;
  readonly stackPointer: number;
  /** Interrupt handlers entered and not yet left. */
  readonly interruptDepth: number;
  /** Why the last `runUntil` returned early, if it did. */
  readonly halt: Halt | undefined;
  cpuRegisters(): CpuRegister[];
  disassemble(address: number): Instruction;
  setBreakpoints(breakpoints: Breakpoints): void;
  /** While set, `done` is asked after every instruction and interrupt entry. True halts and unsets it. */
  stepUntil(done: (() => boolean) | undefined): void;
  /** Halts at the next instruction boundary; at once while the CPU sleeps or is in reset. May be called in a run. */
  requestHalt(): void;
}
