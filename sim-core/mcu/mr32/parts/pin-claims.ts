import type { OutputLevel } from '../../controller.ts';
import type { Pins } from './module.ts';

/** The pin is its port's. */
export const RELEASED = -1;
export type Claim = OutputLevel | typeof RELEASED;

/** The pins that a module shares with a port, by their place in its list. Only changes reach the chip. */
export class PinClaims {
  private readonly claims: Claim[];

  constructor(private readonly numbers: readonly number[]) {
    this.claims = numbers.map(() => RELEASED);
  }

  set(pins: Pins, place: number, claim: Claim, cycle: number): void {
    if (claim === this.claims[place]) return;
    this.claims[place] = claim;
    if (claim === RELEASED) pins.release(this.numbers[place], cycle);
    else pins.claim(this.numbers[place], claim, cycle);
  }

  /** One bit for each pin. */
  levels(pins: Pins): number {
    let levels = 0;
    for (let place = 0; place < this.numbers.length; place++)
      levels |= pins.level(this.numbers[place]) << place;
    return levels;
  }
}
