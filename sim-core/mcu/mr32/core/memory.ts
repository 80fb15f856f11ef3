import type { Savable } from '../../../base/state.ts';
import type { Segment } from '../../../firmware/firmware.ts';
import type { AddressSpace } from '../cpu/address-space.ts';
import { Cell } from '../cpu/layout.ts';
import { ERASED, inFlash, RAM, VECTORS, type Part } from '../device/memory-map.ts';
import type { Register } from '../parts/module.ts';

interface MemoryState {
  ram: Uint16Array;
  /** Where FLASH differs from the image. */
  flash: [address: number, value: number][];
}

const SAVED_BITS = Cell.Value | Cell.Unwritten;
const ROW = 64;

/** The 64 KiB address space, with no side effects of its own. */
export class Memory implements Savable {
  readonly space: AddressSpace;
  readonly cells: Uint16Array;
  private readonly lowRegisters = new Array<Register | undefined>(RAM.start).fill(undefined);
  private readonly highRegisters = new Map<number, Register>();
  private flashChanges = new Map<number, number>();

  /** `image` holds a cell for every address; only those in FLASH count. */
  constructor(
    readonly part: Part,
    private readonly image: Uint16Array,
    readonly createSpace: () => AddressSpace,
  ) {
    this.space = createSpace();
    this.cells = this.space.cells.fill(Cell.Device);
    this.cells.fill(Cell.Unwritten, RAM.start, RAM.end);
    for (const { start, end } of part.flash) this.cells.set(image.subarray(start, end), start);
  }

  mapRegister(address: number, register: Register): void {
    if (address < RAM.start) this.lowRegisters[address] = register;
    else this.highRegisters.set(address, register);
    this.cells[address] |= Cell.Device;
  }

  registerAt(address: number): Register | undefined {
    return address < RAM.start ? this.lowRegisters[address] : this.highRegisters.get(address);
  }

  /** What is stored in RAM or FLASH. */
  byte(address: number): number {
    return this.cells[address] & Cell.Value;
  }

  word(address: number): number {
    return (this.byte(address) << 8) | this.byte(address + 1);
  }

  peek(address: number, cycle: number): number {
    const register = this.cells[address] & Cell.Device ? this.registerAt(address) : undefined;
    return register ? register.peek(cycle) : this.byte(address);
  }

  /** The caller sees to it that no decoded instruction holds the old byte. */
  store(address: number, value: number): void {
    const cell = this.cells[address];
    this.cells[address] = (cell & ~(SAVED_BITS | Cell.Code)) | value;
    if ((cell & Cell.Flash) === 0) return;
    if (value === (this.image[address] & Cell.Value)) this.flashChanges.delete(address);
    else this.flashChanges.set(address, value);
  }

  mark(trap: Cell, on: boolean, start: number, end = start + 1): void {
    const { cells } = this;
    for (let address = start; address < end; address++) {
      cells[address] = on ? cells[address] | trap : cells[address] & ~trap;
    }
  }

  /** As after power-on. */
  loseRam(): void {
    this.setRam(new Uint16Array(RAM.end - RAM.start).fill(Cell.Unwritten));
  }

  /** Leaves out rows that are wholly erased, except for the vectors. */
  flashContents(): Segment[] {
    const runs: { address: number; bytes: number[] }[] = [];
    for (const range of this.part.flash) {
      for (let address = range.start; address < range.end; address += ROW) {
        const cells = this.cells.subarray(address, Math.min(address + ROW, range.end));
        const bytes = Array.from(cells, (cell) => cell & Cell.Value);
        if (range !== VECTORS && bytes.every((byte) => byte === ERASED)) continue;
        const last = runs.at(-1);
        if (last && last.address + last.bytes.length === address) last.bytes.push(...bytes);
        else runs.push({ address, bytes });
      }
    }
    return runs.map(({ address, bytes }) => ({ address, bytes: Uint8Array.from(bytes) }));
  }

  isFlash(address: number): boolean {
    return inFlash(this.part, address);
  }

  save(): MemoryState {
    return {
      ram: this.cells.slice(RAM.start, RAM.end).map((cell) => cell & SAVED_BITS),
      flash: [...this.flashChanges].sort(([a], [b]) => a - b),
    };
  }

  restore({ ram, flash }: MemoryState): void {
    this.setRam(ram);
    for (const address of [...this.flashChanges.keys()])
      this.store(address, this.image[address] & Cell.Value);
    for (const [address, value] of flash) this.store(address, value);
  }

  private setRam(ram: Uint16Array): void {
    const { cells } = this;
    ram.forEach((cell, offset) => {
      cells[RAM.start + offset] = (cells[RAM.start + offset] & ~(SAVED_BITS | Cell.Code)) | cell;
    });
  }
}
