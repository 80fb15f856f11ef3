import type { Clock } from '../parts/module.ts';

const ADIV_SHIFT = 5;
const ADICLK = 0x10;
/** ADCLK bits 1 and 0 are reserved. */
const WRITABLE = 0xfc;

/** Conversion between the two clocks may leave an exact edge a hair to either side of its cycle. */
function snap(cycles: number): number {
  const nearest = Math.round(cycles);
  return Math.abs(cycles - nearest) < 1e-4 ? nearest : cycles;
}

/** The ADC's clock (3.7.4): a divider that runs freely from reset. Its edges are numbered. */
export class AdcClock {
  /** ADCLK. */
  control = 0;
  private divisor = 1;
  private busOrigin = 0;
  private crystalOrigin = 0;

  reset(clock: Clock, cycle: number): void {
    this.setControl(0x04);
    this.busOrigin = Math.ceil(cycle);
    this.crystalOrigin = Math.ceil(snap(clock.crystalAt(cycle)));
  }

  setControl(value: number): void {
    this.control = value & WRITABLE;
    this.divisor = 1 << Math.min(value >> ADIV_SHIFT, 4);
  }

  /** Hz. */
  frequency(clock: Clock): number {
    return (this.control & ADICLK ? clock.busFrequency : clock.crystalFrequency) / this.divisor;
  }

  firstEdgeAfter(clock: Clock, cycle: number): number {
    const count =
      this.control & ADICLK ? cycle - this.busOrigin : snap(clock.crystalAt(cycle)) - this.crystalOrigin;
    return Math.floor(count / this.divisor) + 1;
  }

  cycleOfEdge(clock: Clock, edge: number): number {
    const count = edge * this.divisor;
    return this.control & ADICLK
      ? this.busOrigin + count
      : snap(clock.cycleAtCrystal(this.crystalOrigin + count));
  }
}
