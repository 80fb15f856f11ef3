import { Registers, REGISTERS_AT } from '../layout.ts';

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
