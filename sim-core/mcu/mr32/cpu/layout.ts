// Where things lie in a CPU's WebAssembly memory, in bytes. The kernel compiles this file too.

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

/** Each has 32 bits. They are in the order of kernel/registers.ts, which says what they are. */
// prettier-ignore
export enum Slot { A, Hx, Sp, Ccr, Mask, Pc, CurrentPc, Limit, Left, StackFloor, Requests, Count }
