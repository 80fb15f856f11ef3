import { Stateful } from '../../base/state.ts';
import type { Firmware, MemoryWrite } from '../../firmware/firmware.ts';
import { afterWrites, covers, merged } from '../memory-write.ts';
import { SingleStep, Trap, type InstrumentedCpu } from './cpu.ts';
import { followUse, isAtRest, touch, type Use } from './safe-points.ts';
import type { Watches } from './watches.ts';

const sameBits = (a: MemoryWrite, b: MemoryWrite): boolean =>
  a.address === b.address && a.bytes.length === b.bytes.length && String(a.masks) === String(b.masks);

/** Values from outside, put into memory at a moment when the firmware cannot see half of one. */
export class Writes extends Stateful {
  protected readonly state = {
    queue: [] as { write: MemoryWrite; use: Use | undefined; atRest: boolean }[],
    /** Writes that C start-up would undo. They wait for `main`, or where none is known, for their first read. */
    held: [] as MemoryWrite[],
    /** The `main` functions not reached since reset. A bootloader and its application have one each. */
    mainsAhead: [] as number[],
    startingUp: true,
  };
  private readonly mains: number[];

  constructor(
    private readonly cpu: InstrumentedCpu,
    private readonly watches: Watches,
    private readonly presets: readonly MemoryWrite[],
    { functions }: Firmware,
  ) {
    super();
    this.mains = functions.filter(({ name }) => name === 'main').map(({ start }) => start);
  }

  write(write: MemoryWrite): void {
    this.state.queue.push({ write: structuredClone(write), use: undefined, atRest: false });
    this.cpu.setSingleStep(SingleStep.Writes, true);
  }

  expected(): (address: number) => number {
    const { cpu, early, mains } = this;
    const { held, queue } = this.state;
    const atMain = early && mains.length > 0 ? cpu.ramAtMain(mains) : undefined;
    return afterWrites(
      (address) => (atMain && cpu.isRam(address) ? atMain(address) : cpu.peek(address)),
      [...(early ? this.presets : []), ...held, ...queue.map(({ write }) => write)],
    );
  }

  startUp(): void {
    const { cpu, state, mains } = this;
    state.mainsAhead = [...mains];
    state.startingUp = mains.length > 0;
    for (const main of mains) cpu.trapFetch(main);
    if (mains.length > 0) return;
    const missing = this.presets.filter((preset) => !state.held.some((write) => sameBits(preset, write)));
    state.held = [...missing, ...state.held];
    this.setTraps(true);
  }

  arriving(address: number): void {
    const { state } = this;
    if (!state.mainsAhead.includes(address)) return;
    state.mainsAhead = state.mainsAhead.filter((main) => main !== address);
    state.startingUp = false;
    for (const write of [...this.presets, ...state.held.splice(0)]) this.apply(write);
  }

  accessed(address: number, isWrite: boolean): void {
    const { cpu, state } = this;
    for (const { write, use } of state.queue) {
      if (use && covers(write, address)) touch(use, address - write.address, cpu);
    }
    if (isWrite || this.mains.length > 0 || !state.held.some((write) => covers(write, address))) return;
    this.setTraps(false);
    for (const write of state.held) if (covers(write, address)) this.store(write);
    state.held = state.held.filter((write) => !covers(write, address));
    this.setTraps(true);
  }

  /** Between instructions, while writes are waiting. They land in the order in which they came. */
  beforeStep(): void {
    const { cpu, state } = this;
    const { queue } = state;
    while (queue.length > 0) {
      const { write, atRest } = queue[0];
      const held = this.early && cpu.isRam(write.address);
      if (!held && cpu.running && !atRest && write.bytes.length > 1) break;
      this.setTraps(false);
      queue.shift();
      state.held = state.held.filter((older) => !sameBits(older, write));
      if (held) state.held.push(write);
      else this.apply(write);
      this.setTraps(true);
    }
    for (const waiting of queue) {
      if (waiting.use) continue;
      waiting.use = followUse(waiting.write.bytes.length, 0, cpu);
      this.setTraps(true);
    }
    cpu.setSingleStep(SingleStep.Writes, queue.length > 0);
  }

  afterStep(): void {
    for (const waiting of this.state.queue) {
      waiting.atRest = waiting.use !== undefined && isAtRest(waiting.use, false, this.cpu);
    }
  }

  override restore(saved: unknown): void {
    this.setTraps(false);
    super.restore(saved);
    this.setTraps(true);
    this.cpu.setSingleStep(SingleStep.Writes, this.state.queue.length > 0);
  }

  private get early(): boolean {
    return this.state.startingUp || this.cpu.inReset;
  }

  private apply(write: MemoryWrite): void {
    this.store(write);
    this.watches.writtenAtOnce(write.address, write.address + write.bytes.length);
  }

  private store(write: MemoryWrite): void {
    const { cpu } = this;
    write.bytes.forEach((_, offset) => {
      const address = write.address + offset;
      cpu.poke(address, merged(write, offset, cpu.peek(address)));
      this.watches.changed(address);
    });
  }

  private setTraps(on: boolean): void {
    const { queue, held } = this.state;
    const followed = queue.filter(({ use }) => use).map(({ write }) => write);
    for (const { address, bytes } of this.mains.length > 0 ? followed : [...followed, ...held]) {
      this.cpu.setTrap(Trap.PendingWrite, on, address, bytes.length);
    }
  }
}
