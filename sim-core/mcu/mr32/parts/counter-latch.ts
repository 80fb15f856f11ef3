import { mapRegister, type Chip } from './module.ts';

const LIVE = -1;

/** Reading a counter's high byte freezes its low byte until that is read too. */
export class CounterLatch {
  private low = LIVE;

  reset(): void {
    this.low = LIVE;
  }

  /** Maps the counter's two registers. */
  map(chip: Chip, name: string, countAt: (cycle: number) => number): void {
    const peekLow = (cycle: number): number =>
      this.low === LIVE ? countAt(Math.floor(cycle)) & 0xff : this.low;
    mapRegister(chip, `${name}H`, {
      peek: (cycle) => countAt(Math.floor(cycle)) >> 8,
      read: (cycle) => {
        const count = countAt(cycle);
        if (this.low === LIVE) this.low = count & 0xff;
        return count >> 8;
      },
    });
    mapRegister(chip, `${name}L`, {
      peek: peekLow,
      read: (cycle) => {
        const low = peekLow(cycle);
        this.reset();
        return low;
      },
    });
  }
}
