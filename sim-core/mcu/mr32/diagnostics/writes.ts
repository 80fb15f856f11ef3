import type { Firmware } from '../../../firmware/firmware.ts';
import type { MemoryWrite } from '../../controller.ts';
import { afterWrites, covers, merged } from '../../memory-write.ts';
import { Activity, Care, type Core } from '../core/core.ts';
import { Stateful } from '../core/stateful.ts';
import { Cell } from '../cpu/layout.ts';
import { RAM, within } from '../device/memory-map.ts';
import { memoryAtMain } from './start-up.ts';
import { followUse, isAtRest, touch, type Use } from './value-rest.ts';
import type { Watches } from './watches.ts';

interface WritesState {
  queue: { write: MemoryWrite; use: Use | undefined; atRest: boolean }[];
  /** Writes that C start-up would undo. They wait for `main`, or where none is known, for their first read. */
  held: MemoryWrite[];
  /** The `main` functions not reached since reset. A bootloader and its application have one each. */
  mainsAhead: number[];
  startingUp: boolean;
}

const sameBits = (a: MemoryWrite, b: MemoryWrite): boolean =>
  a.address === b.address && a.bytes.length === b.bytes.length && String(a.masks) === String(b.masks);

/** Values from outside, put into memory at a moment when the firmware cannot see half of one. */
export class Writes extends Stateful<WritesState> {
  private readonly mains: number[];

  /** `presets` are those that are not in FLASH. */
  constructor(
    private readonly core: Core,
    private readonly watches: Watches,
    private readonly presets: readonly MemoryWrite[],
    { functions }: Firmware,
  ) {
    super({ queue: [], held: [], mainsAhead: [], startingUp: true });
    this.mains = functions.filter(({ name }) => name === 'main').map(({ start }) => start);
  }

  write(write: MemoryWrite): void {
    this.state.queue.push({ write: structuredClone(write), use: undefined, atRest: false });
    this.core.setCare(Care.Writes, true);
  }

  /** `peek` reads memory as it is now. */
  expected(peek: (address: number) => number): (address: number) => number {
    const { early, mains } = this;
    const { held, queue } = this.state;
    const atMain = early && mains.length > 0 ? memoryAtMain(this.core, mains) : undefined;
    return afterWrites(
      (address) => (atMain && within(RAM, address) ? atMain[address] & Cell.Value : peek(address)),
      [...(early ? this.presets : []), ...held, ...queue.map(({ write }) => write)],
    );
  }

  /** At the fetch of the reset vector. */
  startUp(): void {
    const { core, state, mains } = this;
    state.mainsAhead = [...mains];
    state.startingUp = mains.length > 0;
    for (const main of mains) core.cpu.program.forget(main);
    if (mains.length > 0) return;
    const missing = this.presets.filter((preset) => !state.held.some((write) => sameBits(preset, write)));
    state.held = [...missing, ...state.held];
    this.markAwaited(true);
  }

  /** The CPU is about to run the instruction at this address for the first time in a while. */
  arriving(address: number): void {
    const { state } = this;
    if (!state.mainsAhead.includes(address)) return;
    state.mainsAhead = state.mainsAhead.filter((main) => main !== address);
    state.startingUp = false;
    for (const write of [...this.presets, ...state.held.splice(0)]) this.apply(write);
  }

  awaitedAccess(address: number, isWrite: boolean): void {
    const { core, state } = this;
    for (const { write, use } of state.queue) {
      if (use && covers(write, address)) touch(use, address - write.address, core);
    }
    if (isWrite || this.mains.length > 0 || !state.held.some((write) => covers(write, address))) return;
    this.markAwaited(false);
    for (const write of state.held) if (covers(write, address)) this.store(write);
    state.held = state.held.filter((write) => !covers(write, address));
    this.markAwaited(true);
  }

  /** Between instructions, while writes are waiting. They land in the order in which they came. */
  beforeStep(): void {
    const { core, state } = this;
    const { queue } = state;
    const running = core.activity === Activity.Running;
    while (queue.length > 0) {
      const { write, atRest } = queue[0];
      const held = this.early && within(RAM, write.address);
      if (!held && running && !atRest && write.bytes.length > 1) break;
      this.markAwaited(false);
      queue.shift();
      state.held = state.held.filter((older) => !sameBits(older, write));
      if (held) state.held.push(write);
      else this.apply(write);
      this.markAwaited(true);
    }
    for (const waiting of queue) {
      if (waiting.use) continue;
      waiting.use = followUse(waiting.write.bytes.length, 0, core);
      this.markAwaited(true);
    }
    core.setCare(Care.Writes, queue.length > 0);
  }

  afterStep(): void {
    for (const waiting of this.state.queue) {
      waiting.atRest = waiting.use !== undefined && isAtRest(waiting.use, false, this.core);
    }
  }

  override restore(saved: WritesState): void {
    this.markAwaited(false);
    super.restore(saved);
    this.markAwaited(true);
    this.core.setCare(Care.Writes, saved.queue.length > 0);
  }

  private get early(): boolean {
    const { activity } = this.core;
    return this.state.startingUp || activity === Activity.InReset || activity === Activity.Starting;
  }

  private apply(write: MemoryWrite): void {
    this.store(write);
    this.watches.writtenAtOnce(write.address, write.address + write.bytes.length);
  }

  private store(write: MemoryWrite): void {
    const { core } = this;
    const { memory, cpu } = core;
    write.bytes.forEach((_, offset) => {
      const address = write.address + offset;
      const value = merged(write, offset, memory.peek(address, cpu.cycle));
      if (within(RAM, address) || memory.isFlash(address)) return core.patch(address, value);
      memory.registerAt(address)?.write?.(value, cpu.cycle);
      core.disturb();
      this.watches.changed(address);
    });
  }

  private markAwaited(on: boolean): void {
    const { queue, held } = this.state;
    const followed = queue.filter(({ use }) => use).map(({ write }) => write);
    for (const { address, bytes } of this.mains.length > 0 ? followed : [...followed, ...held]) {
      this.core.memory.mark(Cell.Awaited, on, address, address + bytes.length);
    }
  }
}
