import { IPOL1, IPOL2, IPOL3, ISENS, ISENS_DEAD_TIME, ISENS_MID_CYCLE } from './bits.ts';

/**
 * Top/bottom correction (12.5.3). Its samples need no events: `sampleBefore` makes up for the bus cycles
 * since its last call, and is called before anything that it depends on changes.
 */
export class CurrentSense {
  /** IS1 to IS3, as a set of pairs. */
  levels = 0;
  latched = 0;
  /** DT1 to DT6. */
  deadTimeBits = 0;
  private lastSample = 0;
  private sampledBefore = 0;

  reset(cycle: number, levels: number): void {
    this.levels = this.lastSample = levels;
    this.latched = this.deadTimeBits = 0;
    this.sampledBefore = cycle;
  }

  sampleBefore(cycle: number, pctl1: number, pairsInDeadTime: number, midCycle: number): void {
    if (cycle <= this.sampledBefore) return;
    const method = pctl1 & ISENS;
    if (method === ISENS_DEAD_TIME) {
      this.latched = (this.latched & ~pairsInDeadTime) | (this.levels & pairsInDeadTime);
    } else if (method === ISENS_MID_CYCLE && midCycle >= this.sampledBefore && midCycle < cycle) {
      this.latched = this.levels;
    }
    this.lastSample = this.levels;
    this.sampledBefore = cycle;
  }

  deadTimeEnded(outputs: number): void {
    const levels = this.lastSample | (this.lastSample << 1);
    this.deadTimeBits = (this.deadTimeBits & ~outputs) | (levels & outputs);
  }

  /** The pairs that take their even value register (table 12-4). */
  evenPairs(pctl1: number, pctl2: number): number {
    if ((pctl1 & ISENS) >= ISENS_DEAD_TIME) return this.latched;
    return (pctl2 & IPOL1 ? 0x01 : 0) | (pctl2 & IPOL2 ? 0x04 : 0) | (pctl2 & IPOL3 ? 0x10 : 0);
  }
}
