import { Flag, MODIFIED_AT } from '../layout.ts';
import type { Instruction } from './instruction.ts';
import { cpu, x } from './registers.ts';

// Each sets the flags, and returns its result if it has one.

const VNZ = Flag.V | Flag.N | Flag.Z;

/** N and Z for each byte. */
const SIGN_AND_ZERO = memory.data(256);
store<u8>(SIGN_AND_ZERO, Flag.Z);
for (let value = 0x80; value < 0x100; value++) store<u8>(SIGN_AND_ZERO + value, Flag.N);

function signAndZero(value: i32): i32 {
  return load<u8>(value, SIGN_AND_ZERO);
}

function wordSignAndZero(value: i32): i32 {
  return ((value >> 13) & Flag.N) | (value === 0 ? Flag.Z : 0);
}

export function setFlags(changed: i32, flags: i32): void {
  cpu.ccr = (cpu.ccr & ~changed) | flags;
}

function carry(): i32 {
  return cpu.ccr & Flag.C;
}

/** For loads, stores and logic. */
export function moved(value: i32): i32 {
  setFlags(VNZ, signAndZero(value));
  return value;
}

export function movedWord(value: i32): i32 {
  setFlags(VNZ, wordSignAndZero(value));
  return value;
}

export function add(a: i32, m: i32, carryIn: i32): i32 {
  const sum = a + m + carryIn;
  const overflow = (a ^ sum) & (m ^ sum) & Flag.V;
  setFlags(VNZ | Flag.H | Flag.C, overflow | ((a ^ m ^ sum) & Flag.H) | signAndZero(sum & 0xff) | (sum >> 8));
  return sum & 0xff;
}

export function subtract(from: i32, m: i32, borrow: i32): i32 {
  const difference = from - m - borrow;
  const overflow = (from ^ m) & (from ^ difference) & Flag.V;
  setFlags(VNZ | Flag.C, overflow | signAndZero(difference & 0xff) | ((difference >> 8) & Flag.C));
  return difference & 0xff;
}

export function compareWords(from: i32, m: i32): void {
  const difference = from - m;
  const overflow = (((from ^ m) & (from ^ difference)) >> 8) & Flag.V;
  setFlags(VNZ | Flag.C, overflow | wordSignAndZero(difference & 0xffff) | ((difference >> 16) & Flag.C));
}

/** A one-operand instruction, from the table in ../modify.ts. */
export function modify(i: Instruction, value: i32): i32 {
  const outcome = i32(load<u16>(2 * (i32(i.operand) | (carry() << 8) | value), MODIFIED_AT));
  cpu.ccr = (cpu.ccr & i.mask) | (outcome >> 8);
  return outcome & 0xff;
}

export function multiply(): void {
  const product = x() * cpu.a;
  cpu.hx = (cpu.hx & 0xff00) | (product >> 8);
  cpu.a = product & 0xff;
  setFlags(Flag.H | Flag.C, 0);
}

/** A quotient that does not fit leaves A and H undefined; here they stay as they were. */
export function divide(): void {
  const divisor = x();
  if (cpu.hx >> 8 >= divisor) {
    setFlags(Flag.C, Flag.C);
    return;
  }
  const dividend = (cpu.hx & 0xff00) | cpu.a;
  cpu.a = dividend / divisor;
  cpu.hx = ((dividend % divisor) << 8) | divisor;
  setFlags(Flag.Z | Flag.C, cpu.a === 0 ? Flag.Z : 0);
}

export function adjustDecimal(): void {
  const low = (cpu.ccr & Flag.H) !== 0 || (cpu.a & 0x0f) > 9;
  const high = (cpu.ccr & Flag.C) !== 0 || cpu.a > 0x99;
  cpu.a = (cpu.a + (low ? 0x06 : 0) + (high ? 0x60 : 0)) & 0xff;
  setFlags(Flag.N | Flag.Z | Flag.C, signAndZero(cpu.a) | (high ? Flag.C : 0));
}
