import type { Savable } from '../../base/state.ts';
import { SingleStep, Trap, type InstrumentedCpu } from './cpu.ts';
import { followUse, isAtRest, touch, type Use } from './safe-points.ts';

interface Watch {
  address: number;
  size: number;
  listeners: ((time: number) => void)[];
  /** Set from the first write to the value until it has come to rest. */
  use: Use | undefined;
}

/** The watches themselves belong to whoever looks; only their progress is part of a run. */
type WatchesState = Pick<Watch, 'address' | 'size' | 'use'>[];

/** Tells watchers of a value once the firmware has written all that it is going to. */
export class Watches implements Savable {
  private watches: Watch[] = [];

  constructor(private readonly cpu: InstrumentedCpu) {}

  watch(address: number, size: number, settled: (time: number) => void): () => void {
    const watch = this.find(address, size) ?? this.create(address, size);
    const listener = (time: number): void => settled(time);
    watch.listeners = [...watch.listeners, listener];
    return () => {
      watch.listeners = watch.listeners.filter((other) => other !== listener);
      if (watch.listeners.length > 0) return;
      this.watches = this.watches.filter((other) => other !== watch);
      this.mark(watch, false);
      for (const other of this.watches) this.mark(other, true);
    };
  }

  /** A byte may have a new value, whoever wrote it. */
  changed(address: number): void {
    const { cpu, watches } = this;
    for (let i = 0; i < watches.length; i++) {
      const watch = watches[i];
      const offset = address - watch.address;
      if (offset < 0 || offset >= watch.size) continue;
      touch((watch.use ??= followUse(watch.size, cpu.interruptDepth, cpu)), offset, cpu);
      cpu.setSingleStep(SingleStep.Watches, true);
    }
  }

  /** After each instruction, while a value is on the move. */
  afterStep(): void {
    const { cpu, watches } = this;
    let unsettled = false;
    for (let i = 0; i < watches.length; i++) {
      const { use, size } = watches[i];
      if (use === undefined) continue;
      if (size === 1 || !cpu.running || isAtRest(use, true, cpu)) this.settle(watches[i]);
      else unsettled = true;
    }
    if (!unsettled)
      cpu.setSingleStep(
        SingleStep.Watches,
        watches.some(({ use }) => use !== undefined),
      );
  }

  /** These bytes were written from outside, all at once, between instructions. */
  writtenAtOnce(start: number, end: number): void {
    for (const watch of this.watches) {
      if (watch.use && watch.address >= start && watch.address + watch.size <= end) this.settle(watch);
    }
  }

  save(): WatchesState {
    return this.watches.flatMap(({ address, size, use }) =>
      use ? [{ address, size, use: { ...use } }] : [],
    );
  }

  restore(saved: WatchesState): void {
    for (const watch of this.watches) watch.use = undefined;
    for (const { address, size, use } of saved) {
      const watch = this.find(address, size);
      if (watch && use) watch.use = { ...use };
    }
    this.cpu.setSingleStep(SingleStep.Watches, saved.length > 0);
  }

  private settle(watch: Watch): void {
    watch.use = undefined;
    const time = this.cpu.synchronise();
    for (const listener of watch.listeners) listener(time);
  }

  private find(address: number, size: number): Watch | undefined {
    return this.watches.find((watch) => watch.address === address && watch.size === size);
  }

  private create(address: number, size: number): Watch {
    const watch: Watch = { address, size, listeners: [], use: undefined };
    this.watches = [...this.watches, watch];
    this.mark(watch, true);
    return watch;
  }

  private mark({ address, size }: Watch, on: boolean): void {
    this.cpu.setTrap(Trap.Watch, on, address, size);
  }
}
