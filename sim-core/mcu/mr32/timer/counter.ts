// TxSC
export const TOF = 0x80;
export const TOIE = 0x40;
export const TSTOP = 0x20;
export const TRST = 0x10;
export const PS = 0x07;
const EXTERNAL_CLOCK = 7;

const COUNTS = 0x10000;
const PRESCALER_SPAN = 64;

/** The prescaler and the 16-bit counter (16.3.1), kept as their state at one bus cycle. */
export class Counter {
  /** TxSC without TOF. */
  control = TSTOP;
  modulo = 0xffff;
  count = 0;
  inBreak = false;
  private prescaler = 0;
  private cycle = 0;

  reset(cycle: number): void {
    this.control = TSTOP;
    this.modulo = 0xffff;
    this.inBreak = false;
    this.cycle = Math.floor(cycle);
    this.clear();
  }

  clear(): void {
    this.count = this.prescaler = 0;
  }

  halted(): boolean {
    return (this.control & TSTOP) !== 0 || this.inBreak;
  }

  external(): boolean {
    return (this.control & PS) === EXTERNAL_CLOCK;
  }

  countAt(cycle: number): number {
    return this.countAfter(this.ticksBy(cycle));
  }

  /** Moves the prescaler on to `cycle`, and returns the ticks that it gave. */
  runTo(cycle: number): number {
    const ticks = this.ticksBy(cycle);
    if (!this.halted()) this.prescaler = (this.prescaler + cycle - this.cycle) & (PRESCALER_SPAN - 1);
    this.cycle = cycle;
    return ticks;
  }

  /** The comparison is for equality: a count above the modulo runs on to $FFFF. */
  countAfter(ticks: number): number {
    const { count, modulo } = this;
    const top = count > modulo ? COUNTS : modulo + 1;
    return (count + ticks < top ? count + ticks : (count + ticks - top) % (modulo + 1)) | 0;
  }

  /** Ticks to the next one that makes the count `value`. */
  ticksTo(value: number): number {
    const { count, modulo } = this;
    if (value > count && (value <= modulo || count > modulo)) return value - count;
    if (value > modulo) return Infinity;
    return (count > modulo ? COUNTS : modulo + 1) - count + value;
  }

  /** Ticks to the next one that goes from the modulo to 0. */
  ticksToWrap(): number {
    return this.count === this.modulo ? 1 : this.ticksTo(this.modulo) + 1;
  }

  cycleAfter(ticks: number): number {
    if (this.halted() || this.external()) return Infinity;
    const divisor = 1 << (this.control & PS);
    return this.cycle + ticks * divisor - (this.prescaler & (divisor - 1));
  }

  private ticksBy(cycle: number): number {
    if (this.halted() || this.external() || cycle <= this.cycle) return 0;
    const divisor = 1 << (this.control & PS);
    return Math.floor((cycle - this.cycle + (this.prescaler & (divisor - 1))) / divisor);
  }
}
