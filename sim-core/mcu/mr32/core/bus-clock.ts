import { Stateful } from '../../../base/state.ts';
import type { Clock } from '../parts/module.ts';

/** A bus cycle is four ticks of the crystal, or of the oscillator that multiplies it. */
const TICKS = 4;
/** Far above the rounding error of a cycle count, also after days. */
const NEAR = 1e-3;

/**
 * Maps bus cycles to crystal cycles and to seconds. Nothing is summed: a time is a whole number of ticks
 * over a frequency, rounded once. The cycle in which the rate last changed is stretched to join the two rates.
 */
export class BusClock extends Stateful implements Clock {
  protected readonly state = {
    multiplier: 1,
    /** The first whole cycle at the present rate, and the ticks of that rate from power-on up to it. */
    anchor: 0,
    anchorTicks: 0,
    changedAt: -1,
    changedAtCrystal: -TICKS,
  };

  constructor(readonly crystalFrequency: number) {
    super();
  }

  get multiplier(): number {
    return this.state.multiplier;
  }

  get busFrequency(): number {
    return (this.state.multiplier * this.crystalFrequency) / TICKS;
  }

  /** From `cycle` on, after standing still for `pause` ticks of the new rate. */
  change(multiplier: number, cycle: number, pause: number): void {
    const changedAtCrystal = this.crystalAt(cycle);
    const anchor = Math.floor(cycle) + 1;
    const anchorTicks = changedAtCrystal * multiplier + pause + TICKS * (anchor - cycle);
    Object.assign(this.state, { multiplier, anchor, anchorTicks, changedAt: cycle, changedAtCrystal });
  }

  crystalAt(cycle: number): number {
    const { multiplier, anchor, anchorTicks, changedAt, changedAtCrystal } = this.state;
    if (cycle >= anchor) return (anchorTicks + TICKS * (cycle - anchor)) / multiplier;
    const share = (cycle - changedAt) / (anchor - changedAt);
    return changedAtCrystal + share * (anchorTicks / multiplier - changedAtCrystal);
  }

  cycleAtCrystal(crystalCycles: number): number {
    const { multiplier, anchor, anchorTicks, changedAt, changedAtCrystal } = this.state;
    const ticks = crystalCycles * multiplier - anchorTicks;
    if (ticks >= 0) return anchor + ticks / TICKS;
    const share = (crystalCycles - changedAtCrystal) / (anchorTicks / multiplier - changedAtCrystal);
    return changedAt + share * (anchor - changedAt);
  }

  seconds(cycle: number): number {
    const { multiplier, anchor, anchorTicks } = this.state;
    if (cycle < anchor) return this.crystalAt(cycle) / this.crystalFrequency;
    return (anchorTicks + TICKS * (cycle - anchor)) / (multiplier * this.crystalFrequency);
  }

  /** Compares with any whole cycle just as `time` compares with the time of that cycle. */
  cycleAt(time: number): number {
    const cycle = this.cycleAtCrystal(time * this.crystalFrequency);
    const whole = Math.floor(cycle + 0.5);
    if (!(Math.abs(cycle - whole) < NEAR)) return cycle;
    const wholeTime = this.seconds(whole);
    if (time === wholeTime) return whole;
    const step = whole * Number.EPSILON;
    return time < wholeTime ? Math.min(cycle, whole - step) : Math.max(cycle, whole + step);
  }
}
