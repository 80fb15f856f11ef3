import { Flag } from '../flags.ts';
import { REGISTERS_AT } from '../layout.ts';

class Registers {
  a: i32;
  hx: i32;
  sp: i32;
  /** All flags but I, which is `mask`. */
  ccr: i32;
  mask: i32;
  /** The addresses of the next instruction, and of the one under way or else the latest. */
  pc: i32;
  currentPc: i32;
  /** The cycles that the loop has run, and the number from which on it starts nothing. */
  elapsed: i32;
  limit: i32;
  /** The loop stops when SP goes below this. */
  stackFloor: i32;
  /** One bit for each interrupt source that wants service. */
  requests: i32;
}

export const cpu = changetype<Registers>(REGISTERS_AT);

export function x(): i32 {
  return cpu.hx & 0xff;
}

export function setX(value: i32): void {
  cpu.hx = (cpu.hx & 0xff00) | value;
}

export function moveSp(by: i32): void {
  cpu.sp = (cpu.sp + by) & 0xffff;
  if (cpu.sp < cpu.stackFloor) cpu.limit = 0;
}

export function setFlags(changed: i32, flags: i32): void {
  cpu.ccr = (cpu.ccr & ~changed) | flags;
}

/** N and Z for a byte. One less than it is negative only for zero. */
export function signAndZero(value: i32): i32 {
  return ((value >> 5) & Flag.N) | (((value - 1) >> 7) & Flag.Z);
}

export function wordSignAndZero(value: i32): i32 {
  return ((value >> 13) & Flag.N) | (((value - 1) >> 15) & Flag.Z);
}
