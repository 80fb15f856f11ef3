import { INDEX_AT, INSTRUCTION_SIZE, INSTRUCTIONS_AT, type Op } from '../layout.ts';
import { read, write } from './access.ts';
import { cpu } from './registers.ts';

/** The instruction at one address, decoded once. Each address keeps its one record, so the links stay good. */
export class Instruction {
  op: u8;
  cycles: u8;
  /** The instants of its first read and its last write, in cycles from its start. */
  readAt: u8;
  writeAt: u8;
  address: u16;
  /** Its operand is at `offset` + (H:X & `indexMask`) + (SP & `stackMask`). */
  offset: u16;
  indexMask: u16;
  stackMask: u16;
  /** Two values whose meaning depends on `op`; see ../decode.ts. */
  mask: u16;
  operand: u16;
  next: Instruction;
  /** Where it branches to, if that is fixed. */
  target: Instruction;

  operandAddress(): i32 {
    return (i32(this.offset) + (cpu.hx & this.indexMask) + (cpu.sp & this.stackMask)) & 0xffff;
  }

  read(): i32 {
    return read(this.operandAddress(), this.readAt);
  }

  write(value: i32): void {
    write(this.operandAddress(), value, this.writeAt);
  }
}

let count = 0;

export function instructionAt(address: i32): Instruction {
  const known = load<Instruction | null>(4 * address, INDEX_AT);
  if (known) return known;
  const instruction = changetype<Instruction>(INSTRUCTIONS_AT + INSTRUCTION_SIZE * count++);
  instruction.address = u16(address);
  store<Instruction>(4 * address, instruction, INDEX_AT);
  return instruction;
}

export function opAt(address: i32): Op {
  return instructionAt(address).op;
}

export function setOp(address: i32, op: Op): void {
  instructionAt(address).op = u8(op);
}

export function setAction(address: i32, mask: u16, operand: u16, next: i32, target: i32): void {
  const instruction = instructionAt(address);
  instruction.mask = mask;
  instruction.operand = operand;
  instruction.next = instructionAt(next);
  instruction.target = instructionAt(target);
}

export function setAddressing(address: i32, offset: u16, indexMask: u16, stackMask: u16): void {
  const instruction = instructionAt(address);
  instruction.offset = offset;
  instruction.indexMask = indexMask;
  instruction.stackMask = stackMask;
}

export function setTiming(address: i32, cycles: u8, readAt: u8, writeAt: u8): void {
  const instruction = instructionAt(address);
  instruction.cycles = cycles;
  instruction.readAt = readAt;
  instruction.writeAt = writeAt;
}
