import { INSTRUCTION_SIZE, INSTRUCTIONS_AT } from '../layout.ts';
import type { Op } from '../op.ts';
import { read, write } from './access.ts';
import { cpu } from './registers.ts';

/** The instruction at one address, decoded once. See Action in ../decode.ts. */
export class Instruction {
  op: u8;
  cycles: u8;
  readAt: u8;
  writeAt: u8;
  /** Its operand is at `offset` + (H:X & `indexMask`) + (SP & `stackMask`). */
  indexMask: i8;
  stackMask: i8;
  offset: u16;
  mask: u16;
  operand: i16;
  next: u16;
  target: u16;

  address(): i32 {
    return (i32(this.offset) + (cpu.hx & this.indexMask) + (cpu.sp & this.stackMask)) & 0xffff;
  }

  read(): i32 {
    return read(this.address(), this.readAt);
  }

  write(value: i32): void {
    write(this.address(), value, this.writeAt);
  }
}

export function instructionAt(address: i32): Instruction {
  return changetype<Instruction>(INSTRUCTIONS_AT + INSTRUCTION_SIZE * address);
}

export function opAt(address: i32): Op {
  return instructionAt(address).op;
}

export function setOp(address: i32, op: Op): void {
  instructionAt(address).op = u8(op);
}

export function setAction(address: i32, mask: u16, operand: i16, next: u16, target: u16): void {
  const instruction = instructionAt(address);
  instruction.mask = mask;
  instruction.operand = operand;
  instruction.next = next;
  instruction.target = target;
}

export function setAddressing(address: i32, offset: u16, indexed: bool, stacked: bool): void {
  const instruction = instructionAt(address);
  instruction.offset = offset;
  instruction.indexMask = indexed ? -1 : 0;
  instruction.stackMask = stacked ? -1 : 0;
}

export function setTiming(address: i32, cycles: u8, readAt: u8, writeAt: u8): void {
  const instruction = instructionAt(address);
  instruction.cycles = cycles;
  instruction.readAt = readAt;
  instruction.writeAt = writeAt;
}
