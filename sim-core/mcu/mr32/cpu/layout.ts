// What a CPU's WebAssembly memory holds. The kernel compiles this file too.

// Where things lie, in bytes.
export const REGISTERS_AT = 0x800;
export const MODIFIED_AT = 0x1000;
/** 32 bits for each address of a stack, modulo FRAME_COUNT: see `frames` in address-space.ts. */
export const FRAMES_AT = 0xf000;
export const FRAME_COUNT = 0x400;
export const CELLS_AT = 0x10000;
/** A pointer for each address, and the instructions that they point to, in the order in which they were met. */
export const INDEX_AT = 0x30000;
export const INSTRUCTIONS_AT = 0x70000;
export const INSTRUCTION_SIZE = 24;
export const MEMORY_SIZE = INSTRUCTIONS_AT + INSTRUCTION_SIZE * 0x10000;

/** The build makes this AssemblyScript's i32. */
type Int32 = number;

/** The kernel lays this class over its memory, and the CPU finds each register by its place in it. */
export class Registers {
  a: Int32 = 0;
  hx: Int32 = 0;
  sp: Int32 = 0;
  /** All flags but I, which is `mask`. */
  ccr: Int32 = 0;
  mask: Int32 = 0;
  /** The addresses of the instruction under way or else the next, and of the latest that is done. */
  pc: Int32 = 0;
  currentPc: Int32 = 0;
  /** The cycles from the start of the loop from which on it starts nothing, and how many of them are left. */
  limit: Int32 = 0;
  left: Int32 = 0;
  /** The loop stops when SP goes below this. */
  stackFloor: Int32 = 0;
  /** One bit for each interrupt source that wants service. */
  requests: Int32 = 0;
}

/**
 * Each address has a 16-bit cell: its byte, and above it the reasons why an access needs more than a load
 * or a store. One look at the cell thus gives both the value and the way to treat it.
 */
export enum Cell {
  Value = 0xff,

  // These trap writes.
  Flash = 0x100,
  /** RAM that holds a decoded instruction. */
  Code = 0x200,
  Watched = 0x400,
  Breakpoint = 0x800,

  // These trap reads too.
  /** A register, or an address with nothing behind it. */
  Device = 0x1000,
  /** RAM that was not written since power-on. */
  Unwritten = 0x2000,
  /** FLASH that must not be read at present. */
  Guarded = 0x4000,
  /** RAM for which a value from outside is waiting. */
  Awaited = 0x8000,

  ReadTraps = 0xf000,
}

/** The condition code register. */
export enum Flag {
  C = 0x01,
  Z = 0x02,
  N = 0x04,
  I = 0x08,
  H = 0x10,
  Ones = 0x60,
  V = 0x80,
}

/** What an instruction does, whatever its addressing mode. */
// prettier-ignore
export enum Op {
  // The instruction loop stops before these two.
  Undecoded, Rare,
  Lda, Ldx, Sta, Stx, Mov, MovToIndexed, MovFromIndexed, Ldhx, Sthx, Cphx,
  Add, Subtract, Cmp, Cpx, And, Bit, Eor, Ora, Mul, Div, Daa, Tst, Clr, Modify, ModifyA, ModifyX, ChangeBit,
  BranchIfSet, BranchIfClear, BranchSigned, BranchOnBit, Cbeq, CbeqX, Dbnz, DbnzA, DbnzX,
  Jump, JumpIndexed, Call, CallIndexed, Rts, Psha, Pshx, Pshh, Pula, Pulx, Pulh,
  Ais, Aix, Tsx, Tax, Txa, Clrh, Tpa, Tap, SetCarry, SetMask,
}
