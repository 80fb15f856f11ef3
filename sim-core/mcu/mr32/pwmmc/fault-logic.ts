import { DISX, DISY } from './bits.ts';

// A set of faults has FAULT1 to FAULT4 in bits 0, 2, 4 and 6, as FFLAGx, FMODEx and FTACKx do.
const FAULTS = 0x55;
const BANK_X = 0x05;
const BANK_Y = 0x50;
/** Faults 2 and 4 disable by their level, 1 and 3 by their rising edge (figure 12-26). */
const BY_LEVEL = 0x44;

export const faultBit = (index: number): number => 1 << (2 * index);

/** Figure 12-27: for PWM1 to PWM6, the DISMAP bit that lets a bank disable it. Some paths have none. */
const ALWAYS = 0x100;
const BANK_X_BITS = [0x80, 0x20, 0x10, ALWAYS, 0x04, ALWAYS];
const BANK_Y_BITS = [ALWAYS, 0x40, ALWAYS, 0x08, 0x02, 0x01];

const decode = (map: number, bits: readonly number[]): number =>
  bits.reduce((outputs, bit, output) => ((map | ALWAYS) & bit ? outputs | (1 << output) : outputs), 0);

/** The fault pins' filters, flags and disable latches (12.6). */
export class FaultLogic {
  /** FCR. */
  control = 0;
  /** DISMAP. */
  map = 0;
  /** The pins as they are now, and FPINx. */
  levels = 0;
  filtered = 0;
  flags = 0;
  latches = 0;
  /** Faults 1 and 3, while their pins have been high ever since reset. */
  unseen = 0;
  /** The latches of DISX and DISY, in their PCTL1 bits. */
  softwareLatches = 0;
  /** The outputs that are forced inactive. */
  disabled = 0;

  private bankXOutputs = 0;
  private bankYOutputs = 0;
  private lastSample = 0;
  private sampleBeforeLast = 0;
  private sampledBefore = 0;

  /** The filters run through a reset, so a pin that is high by then makes no edge. */
  reset(cycle: number, levels: number): void {
    this.levels = this.filtered = this.lastSample = this.sampleBeforeLast = levels;
    this.sampledBefore = cycle;
    this.control = this.flags = this.softwareLatches = 0;
    this.latches = levels & BY_LEVEL;
    this.unseen = levels & ~BY_LEVEL;
    this.setMap(0xff);
    this.disabled = this.outputsOf(this.latches, 0);
  }

  setMap(map: number): void {
    this.map = map;
    this.bankXOutputs = decode(map, BANK_X_BITS);
    this.bankYOutputs = decode(map, BANK_Y_BITS);
  }

  /** Takes the last bus cycle's sample. Cycles may be left out only while no filter is settling. */
  sampleBefore(cycle: number): void {
    if (cycle <= this.sampledBefore) return;
    this.sampleBeforeLast = this.lastSample;
    this.lastSample = this.levels;
    this.sampledBefore = cycle;
  }

  /** True while an edge is inside a filter: the next bus cycle needs an update too. */
  settling(): boolean {
    return this.lastSample !== this.levels || this.sampleBeforeLast !== this.levels;
  }

  /** True if `update` would change nothing. */
  quiet(pctl1: number): boolean {
    const samples = this.levels | this.lastSample | this.sampleBeforeLast | this.filtered;
    return (samples | this.latches | this.softwareLatches | (pctl1 & (DISX | DISY))) === 0;
  }

  /** Setting a latch beats releasing it. */
  update(cycle: number, pctl1: number, mayRelease: boolean): void {
    this.sampleBefore(cycle);
    const filtered = this.lastSample & this.sampleBeforeLast;
    const risen = filtered & ~this.filtered;
    this.filtered = filtered;
    this.unseen &= filtered;
    this.flags |= risen;
    if (mayRelease) {
      const automatic = this.control & FAULTS;
      this.latches &= (automatic & filtered) | (~automatic & this.flags);
      this.softwareLatches = 0;
    }
    this.latches |= risen | (filtered & BY_LEVEL);
    this.softwareLatches |= pctl1 & (DISX | DISY);
    this.disabled = this.outputsOf(this.latches, this.softwareLatches);
  }

  outputsOf(faults: number, software: number): number {
    const x = faults & BANK_X || software & DISX ? this.bankXOutputs : 0;
    const y = faults & BANK_Y || software & DISY ? this.bankYOutputs : 0;
    return x | y;
  }

  /** The faults whose FFLAGx and FINTx are both set. */
  requests(): number {
    return this.flags & (this.control >> 1);
  }

  /** FSR. */
  status(): number {
    return this.flags | (this.filtered << 1);
  }
}
