import { inAddressRoom } from '../../../../plant-models/address-room.ts';
import { KERNEL_BINARY } from './kernel-binary.js';
import {
  CELLS_AT,
  FRAME_COUNT,
  FRAMES_AT,
  MEMORY_SIZE,
  MODIFIED_AT,
  REGISTERS_AT,
  Slot,
  type Op,
} from './layout.ts';
import { MODIFIED } from './modify.ts';

const PAGES = MEMORY_SIZE / 0x10000;

/** What kernel/index.ts exports. */
export interface Kernel {
  execute(): number;
  interrupt(vector: number): void;
  unstack(): void;
  push(value: number, at: number): void;
  pull(at: number): number;
  read(address: number, at: number): number;
  write(address: number, value: number, at: number): void;
  readWord(address: number, at: number): number;

  opAt(address: number): Op;
  setOp(address: number, op: Op): void;
  setAction(address: number, mask: number, operand: number, next: number, target: number): void;
  setAddressing(address: number, offset: number, indexMask: number, stackMask: number): void;
  setTiming(address: number, cycles: number, readAt: number, writeAt: number): void;
}

/** What kernel/host.ts imports. */
interface Host {
  trappedRead(address: number, at: number): number;
  trappedWrite(address: number, value: number, at: number): void;
  strayReturn(target: number, at: number): void;
}

let module: WebAssembly.Module | undefined;

/** The memory that one CPU's kernel works on. */
export class AddressSpace {
  private readonly memory = inAddressRoom(() => new WebAssembly.Memory({ initial: PAGES, maximum: PAGES }));
  /** See Cell. */
  readonly cells = new Uint16Array(this.memory.buffer, CELLS_AT, 0x10000);
  readonly registers = new Int32Array(this.memory.buffer, REGISTERS_AT, Slot.Count);
  /** A call leaves its return address here too, at the place of the high byte. The RTS that takes it leaves 0. */
  readonly frames = new Int32Array(this.memory.buffer, FRAMES_AT, FRAME_COUNT);

  startKernel(host: Host): Kernel {
    new Uint16Array(this.memory.buffer, MODIFIED_AT).set(MODIFIED);
    module ??= new WebAssembly.Module(KERNEL_BINARY);
    const { exports } = new WebAssembly.Instance(module, { host: { ...host }, env: { memory: this.memory } });
    return exports as unknown as Kernel;
  }
}
