import type { Op } from './layout.ts';

// The kernel's exports and imports. kernel/check.ts holds its source to these types.

export interface KernelExports {
  /** 0 if it stopped before an instruction that is rare or not yet decoded. */
  execute(): number;
  interrupt(vector: number): void;
  unstack(): void;
  push(value: number, at: number): void;
  pull(at: number): number;
  read(address: number, at: number): number;
  write(address: number, value: number, at: number): void;
  readWord(address: number, at: number): number;

  opAt(address: number): Op;
  setOp(address: number, op: Op): void;
  setAction(address: number, mask: number, operand: number, next: number, target: number): void;
  setAddressing(address: number, offset: number, indexMask: number, stackMask: number): void;
  setTiming(address: number, cycles: number, readAt: number, writeAt: number): void;
}

export interface KernelImports {
  trappedRead(address: number, at: number): number;
  trappedWrite(address: number, value: number, at: number): void;
  strayReturn(target: number, at: number): void;
}
