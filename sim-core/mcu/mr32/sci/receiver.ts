import type { Level } from '../../controller.ts';
import { ILTY } from './bits.ts';
import { characterBits, countOnes, frameTicks, TICKS_PER_BIT } from './frame.ts';

// The receiver's flags in SCS1
export const SCRF = 0x20;
export const IDLE = 0x10;
export const OR = 0x08;
const NF = 0x04;
export const FE = 0x02;
export const PE = 0x01;
export const ERRORS = OR | NF | FE | PE;

// SCS2
export const BKF = 0x02;
export const RPF = 0x01;

type Received = 'nothing' | 'character' | 'idle';
type Phase = 'searching' | 'verifying' | 'start bit' | 'data';

/** The ticks of a bit at which something is decided (13.3.3.3). */
const RT1 = 1;
const RT7 = 7;
const RT10 = 10;
/** In `samples`: RT3, RT5 and RT7 as seen at RT7, and the last three. */
const VERIFICATION_SAMPLES = 0b10101;
const LAST_THREE = 0b111;
const KEPT_SAMPLES = 24;

/**
 * The receive shifter and its data recovery (13.3.3). Times are ticks of the baud generator. It is run at
 * each change of its input and at `dueTick`; the samples between are all alike, and are taken together.
 */
export class Receiver {
  input: Level = 0;
  /** RPF. */
  inProgress = false;
  /** The line has been idle for a whole character, and still is. */
  idle = false;
  /** The character being received, and NF and FE for it. */
  character = 0;
  errors = 0;

  private phase: Phase = 'searching';
  private tick = 0;
  private decisionTick = 0;
  /** The newest is in bit 0. */
  private samples = 0;
  private bitsReceived = 0;
  private idleTicks = 0;

  restart(tick: number): void {
    this.phase = 'searching';
    this.tick = tick;
    this.samples = this.idleTicks = 0;
    this.inProgress = this.idle = false;
  }

  dueTick(scc1: number): number {
    if (this.phase !== 'searching') return this.decisionTick;
    if (this.input === 0) return (this.samples & LAST_THREE) === LAST_THREE ? this.tick + 1 : Infinity;
    return this.idle ? Infinity : this.tick + Math.max(1, frameTicks(scc1) - this.idleTicks);
  }

  /** `tick` is no later than `dueTick`. */
  runTo(tick: number, scc1: number): Received {
    const ticks = tick - this.tick;
    if (ticks <= 0) return 'nothing';
    const due = tick === this.dueTick(scc1);
    const shift = Math.min(ticks, KEPT_SAMPLES);
    this.samples =
      ((this.samples << shift) | (this.input ? (1 << shift) - 1 : 0)) & ((1 << KEPT_SAMPLES) - 1);
    this.tick = tick;
    if (this.phase === 'searching') return this.search(ticks, due);
    if (!due) return 'nothing';
    if (this.phase === 'data') return this.decideBit(scc1);
    if (this.phase === 'verifying') this.verifyStart();
    else {
      if (this.samples & LAST_THREE) this.errors |= NF;
      this.expect('data', TICKS_PER_BIT);
    }
    return 'nothing';
  }

  private search(ticks: number, due: boolean): Received {
    if (this.input === 1) {
      if (!this.idle) this.idleTicks += ticks;
      if (!due) return 'nothing';
      this.idle = true;
      this.inProgress = false;
      return 'idle';
    }
    this.idle = false;
    this.idleTicks = 0;
    if (due) {
      this.inProgress = true;
      this.expect('verifying', RT7 - RT1);
    }
    return 'nothing';
  }

  /** Table 13-1. */
  private verifyStart(): void {
    const ones = countOnes(this.samples & VERIFICATION_SAMPLES);
    if (ones > 1) {
      this.phase = 'searching';
      this.inProgress = false;
      return;
    }
    this.errors = ones ? NF : 0;
    this.character = this.bitsReceived = 0;
    this.expect('start bit', RT10 - RT7);
  }

  /** Tables 13-2 and 13-3. */
  private decideBit(scc1: number): Received {
    const ones = countOnes(this.samples & LAST_THREE);
    const bit = ones >> 1;
    if (ones === 1 || ones === 2) this.errors |= NF;
    const afterOne = this.idleTicks > 0;
    this.idleTicks = bit ? this.idleTicks + TICKS_PER_BIT : 0;
    if (this.bitsReceived < characterBits(scc1)) {
      this.character |= bit << this.bitsReceived++;
      this.expect('data', TICKS_PER_BIT + (afterOne && !bit ? this.drift() : 0));
      return 'nothing';
    }
    if (!bit) this.errors |= FE;
    // What is left of the stop bit has not been sampled yet.
    this.idleTicks = (scc1 & ILTY ? 0 : this.idleTicks) - (TICKS_PER_BIT - RT10);
    this.phase = 'searching';
    return 'character';
  }

  /** A change of the data from 1 to 0 makes its first low sample RT1. Returns how late that came. */
  private drift(): number {
    const lowSamples = 31 - Math.clz32(this.samples & -this.samples);
    return lowSamples > 1 && lowSamples <= TICKS_PER_BIT ? RT10 - lowSamples : 0;
  }

  private expect(phase: Phase, ticks: number): void {
    this.phase = phase;
    this.decisionTick = this.tick + ticks;
  }
}
