import { lowestBit, TOPS } from './bits.ts';

/** The three dead-time generators (12.5.2). */
export class DeadTime {
  /** DEADTM, in bus cycles. */
  length = 0xff;
  /** The pairs whose dead time is running. */
  running = 0;
  nextEnd = Infinity;
  private inputs = 0;
  private readonly ends = [Infinity, Infinity, Infinity];

  /** Returns the outputs whose wait ended in this bus cycle. */
  update(cycle: number, inputs: number): number {
    const changed = inputs ^ this.inputs;
    if (changed === 0 && cycle < this.nextEnd) return 0;
    this.inputs = inputs;
    let running = 0;
    let nextEnd = Infinity;
    for (let rest = changed | this.running; rest !== 0; rest &= rest - 1) {
      const top = rest & -rest;
      const pair = lowestBit(rest) >> 1;
      // A change during a dead time starts all of it again (figure 12-17).
      if (changed & top) this.ends[pair] = cycle + this.length;
      const end = this.ends[pair];
      if (end > cycle) {
        running |= top;
        if (end < nextEnd) nextEnd = end;
      }
    }
    const ended = this.running & ~running & ~changed;
    this.running = running;
    this.nextEnd = nextEnd;
    return (ended & inputs) | ((ended & ~inputs) << 1);
  }

  outputs(): number {
    const settled = TOPS & ~this.running;
    return (settled & this.inputs) | ((settled & ~this.inputs) << 1);
  }

  clear(): void {
    this.inputs = this.running = 0;
    this.nextEnd = Infinity;
  }
}
