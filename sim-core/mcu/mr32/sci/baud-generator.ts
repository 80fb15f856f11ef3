/** Table 13-5. */
const PRESCALER_DIVISORS = [1, 3, 4, 13];
const WRITABLE = 0x37;

/** The sampling clock (13.7.7). It runs from the setting of ENSCI, and its ticks are numbered from there. */
export class BaudGenerator {
  /** SCBR. */
  control = 0;
  /** Bus cycles. */
  tickLength = 4;
  private originTick = 0;
  private originCycle = 0;

  restart(cycle: number): void {
    this.originTick = 0;
    this.originCycle = cycle;
  }

  /** The tick under way keeps its length. */
  setControl(value: number, cycle: number): void {
    const next = this.lastTickBy(cycle - 1) + 1;
    this.originCycle = this.cycleOf(next);
    this.originTick = next;
    this.control = value & WRITABLE;
    this.tickLength = (4 * PRESCALER_DIVISORS[this.control >> 4]) << (value & 0x07);
  }

  lastTickBy(cycle: number): number {
    return this.originTick + Math.max(-1, Math.floor((cycle - this.originCycle) / this.tickLength));
  }

  cycleOf(tick: number): number {
    return this.originCycle + (tick - this.originTick) * this.tickLength;
  }
}
