import { Cell, Flag, CELLS_AT } from '../layout.ts';
import { trappedRead, trappedWrite } from './host.ts';
import { cpu, moveSp, x } from './registers.ts';

// `at` is the bus cycle of the access, from the start of the instruction.

export function cellAt(address: i32): i32 {
  return load<u16>(2 * address, CELLS_AT);
}

export function read(address: i32, at: i32): i32 {
  const cell = cellAt(address);
  return cell & Cell.ReadTraps ? trappedRead(address, cpu.limit - cpu.left + at) : cell & Cell.Value;
}

export function write(address: i32, value: i32, at: i32): void {
  if (cellAt(address) > Cell.Value) trappedWrite(address, value, cpu.limit - cpu.left + at);
  else store<u16>(2 * address, value, CELLS_AT);
}

export function readWord(address: i32, at: i32): i32 {
  return (read(address, at) << 8) | read((address + 1) & 0xffff, at + 1);
}

export function push(value: i32, at: i32): void {
  const address = cpu.sp;
  moveSp(-1);
  write(address, value, at);
}

export function pull(at: i32): i32 {
  cpu.sp = (cpu.sp + 1) & 0xffff;
  return read(cpu.sp, at);
}

/** Stacks the registers, with `pc` as the return address, and goes to the handler. */
export function interrupt(vector: i32): void {
  push(cpu.pc & 0xff, 2);
  push(cpu.pc >> 8, 3);
  push(x(), 4);
  push(cpu.a, 5);
  push(cpu.ccr | cpu.mask, 6);
  cpu.mask = Flag.I;
  cpu.pc = readWord(vector, 6);
}

/** The work of RTI. */
export function unstack(): void {
  const ccr = pull(1);
  cpu.ccr = (ccr | Flag.Ones) & ~Flag.I;
  cpu.mask = ccr & Flag.I;
  cpu.a = pull(2);
  cpu.hx = (cpu.hx & 0xff00) | pull(3);
  cpu.pc = (pull(4) << 8) | pull(5);
}
