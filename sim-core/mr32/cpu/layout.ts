// Where things lie in a CPU's WebAssembly memory, in bytes. The kernel compiles this file too.

export const REGISTERS_AT = 0x400;
export const MODIFIED_AT = 0x1000;
export const CELLS_AT = 0x10000;
export const INSTRUCTIONS_AT = 0x30000;
export const INSTRUCTION_SIZE = 16;
export const MEMORY_SIZE = INSTRUCTIONS_AT + INSTRUCTION_SIZE * 0x10000;

/** Each has 32 bits. They are in the order of kernel/registers.ts, which says what they are. */
// prettier-ignore
export enum Slot { A, Hx, Sp, Ccr, Mask, Pc, CurrentPc, Elapsed, Limit, StackFloor, Requests, Count }
