import { mapRegister, type Chip } from './module.ts';

const LIVE = -1;

/** Reading a counter's high byte freezes its low byte until that is read too. */
export class CounterLatch {
  low = LIVE;

  reset(): void {
    this.low = LIVE;
  }
}

export function mapCounter(
  chip: Chip,
  name: string,
  latch: CounterLatch,
  countAt: (cycle: number) => number,
): void {
  const peekLow = (cycle: number): number =>
    latch.low === LIVE ? countAt(Math.floor(cycle)) & 0xff : latch.low;
  mapRegister(chip, `${name}H`, {
    peek: (cycle) => countAt(Math.floor(cycle)) >> 8,
    read: (cycle) => {
      const count = countAt(cycle);
      if (latch.low === LIVE) latch.low = count & 0xff;
      return count >> 8;
    },
  });
  mapRegister(chip, `${name}L`, {
    peek: peekLow,
    read: (cycle) => {
      const low = peekLow(cycle);
      latch.reset();
      return low;
    },
  });
}
