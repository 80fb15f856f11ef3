import { EDGE, INDEP } from '../device/registers.ts';
import { lowestBit } from './bits.ts';

const FULL_SCALE = 0xfff;
const NOT_ASKED = -1;

/** Table 12-3: a value is signed, and is limited to the counter's range. */
const limited = (value: number): number => (value & 0x8000 ? 0 : Math.min(value, FULL_SCALE));

/**
 * The counter and its six comparators (12.3, 12.4). Nothing counts here: each PWM cycle is laid out
 * when it starts, in bus cycles from its start.
 */
export class Generator {
  /** The working copies. No reset touches the modulus (12.7). */
  modulus = FULL_SCALE;
  prescale = 0;
  readonly values = [0, 0, 0, 0, 0, 0];

  running = false;
  start = 0;
  nextStart = Infinity;
  /** The bus cycle in which ISENS = 11 samples the current. */
  senseAt = Infinity;
  /** Left by `outputsAt`: when one of those outputs next changes, or else the next cycle starts. */
  nextChange = Infinity;

  private centred = true;
  private period = 0;
  /** The latest question to `outputsAt` in this PWM cycle, and its answer. */
  private wanted = NOT_ASKED;
  private active = 0;
  private readonly turnOff = [0, 0, 0, 0, 0, 0];
  private readonly turnOn = [0, 0, 0, 0, 0, 0];

  reset(): void {
    this.prescale = 0;
    this.values.fill(0);
    this.stop();
  }

  stop(): void {
    this.running = false;
    this.wanted = NOT_ASKED;
    this.nextStart = this.senseAt = Infinity;
  }

  load(modulus: number, prescale: number, values: readonly number[]): void {
    this.modulus = modulus;
    this.prescale = prescale;
    for (let output = 0; output < 6; output++) this.values[output] = limited(values[output]);
  }

  holds(modulus: number, prescale: number, values: readonly number[]): boolean {
    for (let output = 0; output < 6; output++) {
      if (this.values[output] !== limited(values[output])) return false;
    }
    return this.modulus === modulus && this.prescale === prescale;
  }

  /** `evenPairs` are the complementary pairs that use their even value register in this PWM cycle. */
  beginCycle(cycle: number, config: number, evenPairs: number): void {
    const { modulus, prescale, values, turnOff, turnOn } = this;
    const centred = (config & EDGE) === 0 && modulus !== 0;
    const period = (modulus === 0 ? FULL_SCALE + 1 : centred ? 2 * modulus : modulus) << prescale;
    const swapped = config & INDEP ? 0 : evenPairs;
    for (let output = 0; output < 6; output++) {
      const value = values[output + ((swapped >> output) & 1)];
      const width = value === 0 ? 0 : value >= modulus ? period : value << prescale;
      turnOff[output] = width;
      turnOn[output] = centred ? period - width : period;
    }
    this.running = true;
    this.wanted = NOT_ASKED;
    this.centred = centred;
    this.period = period;
    this.start = cycle;
    this.nextStart = cycle + period;
    this.senseAt = cycle + (centred ? period >> 1 : period - 1);
  }

  /** Which of the `wanted` outputs are active. The edges of the others cost no event. */
  outputsAt(cycle: number, wanted: number): number {
    if (wanted === this.wanted && cycle < this.nextChange) return this.active;
    if (!this.running) {
      this.nextChange = this.nextStart;
      return 0;
    }
    const elapsed = (cycle - this.start) | 0;
    let active = 0;
    let next = this.period;
    for (let rest = wanted; rest !== 0; rest &= rest - 1) {
      const output = lowestBit(rest);
      const off = this.turnOff[output];
      const on = this.turnOn[output];
      if (elapsed < off) {
        active |= 1 << output;
        if (off < next) next = off;
      } else if (elapsed >= on) active |= 1 << output;
      else if (on < next) next = on;
    }
    this.nextChange = this.start + next;
    this.wanted = wanted;
    this.active = active;
    return active;
  }

  countAt(cycle: number): number {
    if (!this.running) return 0;
    const clocks = (((cycle - this.start) | 0) % this.period) >> this.prescale;
    // With the illegal modulus of 0 the counter runs down from $FFF (12.9.2).
    if (this.modulus === 0) return FULL_SCALE - clocks;
    return this.centred && clocks > this.modulus ? 2 * this.modulus - clocks : clocks;
  }

  /** Of the top outputs in this PWM cycle, in bus cycles. Infinity if one is always active. */
  longestPulse(): number {
    const off = Math.max(this.turnOff[0], this.turnOff[2], this.turnOff[4]);
    return off === this.period ? Infinity : this.centred ? 2 * off : off;
  }

  /** In bus cycles. */
  currentPeriod(): number | undefined {
    return this.running ? this.period : undefined;
  }
}
