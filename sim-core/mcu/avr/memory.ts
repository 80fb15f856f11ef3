import type { CPU } from 'avr8js';
import { InputError } from '../../base/input-error.ts';
import { Stateful } from '../../base/state.ts';
import { AVR_DATA } from '../../firmware/elf/elf-file.ts';
import type { Firmware, MemoryWrite } from '../../firmware/firmware.ts';
import type { ControllerSetup, MemoryPort } from '../controller.ts';
import { afterWrites, merged } from '../memory-write.ts';
import type { Avr8js } from './avr8js.ts';

/** Clock cycles. With no symbol for `main`, C start-up is over by then: it takes 9 for each byte of RAM. */
const LONGEST_START_UP = 20_000;
/** Clock cycles after which a handler that has not returned is taken to be the program. */
const PATIENCE = 16_384;
/** The registers lie below it. */
const FIRST_RAM = 0x100;

interface Watch {
  address: number;
  size: number;
  settled: (time: number) => void;
}

/**
 * Firmware variables, at avr-gcc's addresses. Compiled code never jumps between the bytes of a value, so
 * values are written and shown at a jump, unless that is in a handler that may have come between them.
 */
export class Memory extends Stateful implements MemoryPort {
  /** True while `atRest` has something to look out for. */
  busy = true;
  protected readonly state = {
    startingUp: true,
    writes: [] as MemoryWrite[],
    /** Bytes of watched values that have changed, each with the depth of the handler that wrote it. */
    changes: [] as { address: number; depth: number }[],
    /** FLASH, once a write has changed it. */
    flash: undefined as Uint8Array | undefined,
  };
  private watches: Watch[] = [];
  private readonly watchers: Uint16Array;
  private readonly main: number | undefined;
  private readonly image: Uint8Array;

  constructor(
    private readonly avr8js: Avr8js,
    private readonly cpu: CPU,
    { firmware, presets }: ControllerSetup,
  ) {
    super();
    this.watchers = new Uint16Array(cpu.data.length);
    this.main = firmware.functions.find(({ name }) => name === 'main')?.start;
    this.state.writes = presets.filter(({ address }) => address >= AVR_DATA);
    for (const preset of presets) if (preset.address < AVR_DATA) this.store(preset);
    this.image = cpu.progBytes.slice();
  }

  peek(address: number): number {
    return (address >= AVR_DATA ? this.cpu.data[address - AVR_DATA] : this.cpu.progBytes[address]) ?? 0;
  }

  expected(): (address: number) => number {
    const { startingUp, writes } = this.state;
    const data = startingUp ? this.dataAtMain() : this.cpu.data;
    return afterWrites(
      (address) => (address >= AVR_DATA ? data[address - AVR_DATA] : this.peek(address)),
      writes,
    );
  }

  write(write: MemoryWrite): void {
    this.state.writes.push(structuredClone(write));
    this.busy = true;
  }

  watch(address: number, size: number, settled: (time: number) => void): () => void {
    const watch = { address, size, settled };
    const count = (change: number): void => {
      for (let offset = 0; offset < size; offset++) this.watchers[address + offset - AVR_DATA] += change;
    };
    this.watches = [...this.watches, watch];
    count(1);
    return () => {
      if (this.watches.includes(watch)) count(-1);
      this.watches = this.watches.filter((other) => other !== watch);
    };
  }

  /** The CPU wrote this byte of data memory. */
  written(offset: number, depth: number): void {
    if (this.watchers[offset] > 0) this.changed(AVR_DATA + offset, depth);
  }

  /** After a jump, or while the CPU sleeps. It has been `inHandlerFor` cycles since the depth was 0. */
  atRest(depth: number, inHandlerFor: number, time: number): void {
    const { cpu, state } = this;
    if (state.startingUp) {
      if (this.main === undefined ? cpu.cycles < LONGEST_START_UP : 2 * cpu.pc !== this.main) return;
      state.startingUp = false;
    }
    const level = inHandlerFor > PATIENCE ? 0 : depth;
    if (level === 0) {
      for (const write of state.writes.splice(0)) {
        this.store(write);
        if (write.address < AVR_DATA) state.flash = cpu.progBytes.slice();
        write.bytes.forEach((_, offset) => this.changed(write.address + offset, 0));
      }
    }
    const ready = state.changes.filter((change) => change.depth >= level);
    state.changes = state.changes.filter((change) => change.depth < level);
    this.busy = state.writes.length > 0 || state.changes.length > 0;
    for (const { address, size, settled } of this.watches) {
      if (ready.some((change) => change.address >= address && change.address < address + size)) settled(time);
    }
  }

  override restore(saved: unknown): void {
    super.restore(saved);
    this.cpu.progBytes.set(this.state.flash ?? this.image);
    this.busy = true;
  }

  /** Runs C start-up on a CPU of its own. */
  private dataAtMain(): Uint8Array {
    const { avr8js, cpu } = this;
    const copy = new avr8js.CPU(cpu.progMem, cpu.data.length - FIRST_RAM);
    while (copy.cycles < LONGEST_START_UP && 2 * copy.pc !== this.main) avr8js.avrInstruction(copy);
    return copy.data;
  }

  private changed(address: number, depth: number): void {
    const { changes } = this.state;
    if (!changes.some((change) => change.address === address)) changes.push({ address, depth });
    this.busy = true;
  }

  private store(write: MemoryWrite): void {
    const { address, bytes } = write;
    const [memory, start] =
      address >= AVR_DATA ? [this.cpu.data, address - AVR_DATA] : [this.cpu.progBytes, address];
    bytes.forEach((_, offset) => (memory[start + offset] = merged(write, offset, memory[start + offset])));
  }
}

export const FLASH_BYTES = 0x8000;

/** The contents of FLASH. Refuses what cannot be meant for this part. */
export function loadFlash({ files, segments }: Firmware): Uint8Array {
  const place = files.length > 0 ? { file: files.join(', ') } : undefined;
  const flash = new Uint8Array(FLASH_BYTES).fill(0xff);
  for (const { address, bytes } of segments) {
    if (address + bytes.length > FLASH_BYTES) {
      const last = (address + bytes.length - 1).toString(16).toUpperCase();
      throw new InputError(
        `The image has bytes up to 0x${last}, and the ATmega328P's FLASH ends at 0x7FFF. It is for another part: check board.mcu.`,
        place,
      );
    }
    flash.set(bytes, address);
  }
  if (segments[0]?.address !== 0) {
    throw new InputError('The image has no code at address 0, where the ATmega328P starts.', place);
  }
  return flash;
}
