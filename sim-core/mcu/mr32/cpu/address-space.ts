import { KERNEL_BINARY } from './kernel-binary.js';
import type { KernelExports, KernelImports } from './kernel-interface.ts';
import {
  CELLS_AT,
  FRAME_COUNT,
  FRAMES_AT,
  MEMORY_SIZE,
  MODIFIED_AT,
  Registers,
  REGISTERS_AT,
} from './layout.ts';
import { MODIFIED } from './modify.ts';

const PAGES = MEMORY_SIZE / 0x10000;
export const REGISTER_NAMES = Object.keys(new Registers()) as (keyof Registers)[];

let module: WebAssembly.Module | undefined;

/** The memory that one CPU's kernel works on. */
export class AddressSpace {
  private readonly memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
  /** See Cell. */
  readonly cells = new Uint16Array(this.memory.buffer, CELLS_AT, 0x10000);
  readonly registers = new Int32Array(this.memory.buffer, REGISTERS_AT, REGISTER_NAMES.length);
  /** A call leaves its return address here too, at the place of the high byte. The RTS that takes it leaves 0. */
  readonly frames = new Int32Array(this.memory.buffer, FRAMES_AT, FRAME_COUNT);

  startKernel(host: KernelImports): KernelExports {
    new Uint16Array(this.memory.buffer, MODIFIED_AT).set(MODIFIED);
    module ??= new WebAssembly.Module(KERNEL_BINARY);
    const { exports } = new WebAssembly.Instance(module, { host: { ...host }, env: { memory: this.memory } });
    // kernel/check.ts vouches for this.
    return exports as unknown as KernelExports;
  }
}
