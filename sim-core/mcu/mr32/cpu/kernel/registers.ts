import { REGISTERS_AT } from '../layout.ts';

class Registers {
  a: i32;
  hx: i32;
  sp: i32;
  /** All flags but I, which is `mask`. */
  ccr: i32;
  mask: i32;
  /** The addresses of the instruction under way or else the next, and of the latest that is done. */
  pc: i32;
  currentPc: i32;
  /** The cycles from the start of the loop from which on it starts nothing, and how many of them are left. */
  limit: i32;
  left: i32;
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
  if (cpu.sp < cpu.stackFloor) stop();
}

/** Ends the loop after the instruction under way. */
export function stop(): void {
  cpu.limit -= cpu.left;
  cpu.left = 0;
}
