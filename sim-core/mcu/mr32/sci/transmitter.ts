import type { Level } from '../../controller.ts';
import { PEN, SBK, TE } from './bits.ts';
import { characterBits, frameTicks, TICKS_PER_BIT, withParity } from './frame.ts';

// The transmitter's flags in SCS1
export const SCTE = 0x80;
export const TC = 0x40;

const HALF_BIT = TICKS_PER_BIT / 2;

/** A break's last half bit stands apart, because an idle character that follows cuts it off (13.3.2.4). */
type Sending = 'nothing' | 'character' | 'ones' | 'break' | 'end of break';

/** The transmit buffer and shifter (13.3.2). Times are ticks of the baud generator. */
export class Transmitter {
  /** SCDR as written. No reset touches it. */
  buffer = 0;
  /** The opposite of SCTE. */
  bufferFull = false;
  /** Ahead of TXINV. */
  line: Level = 1;
  dueTick = Infinity;

  private sending: Sending = 'nothing';
  private shifter = 0;
  private bitsLeft = 0;
  private idleQueued = false;
  private breakQueued = false;
  /** TE was cleared with one character going out and another waiting. */
  private bufferAtRisk = false;

  reset(): void {
    this.bufferFull = this.idleQueued = this.breakQueued = this.bufferAtRisk = false;
    this.line = 1;
    this.dueTick = Infinity;
    this.sending = 'nothing';
    this.bitsLeft = 0;
  }

  /** TC. */
  complete(): boolean {
    return !this.bufferFull && this.dueTick === Infinity;
  }

  /** Returns true if the waiting character was lost, because TE came back after the stop bit began (13.3.2.4). */
  controlChanged(before: number, scc2: number, tick: number): boolean {
    let lost = false;
    if (scc2 & ~before & TE) {
      const late = this.dueTick === Infinity || (this.bitsLeft === 0 && tick > this.dueTick - TICKS_PER_BIT);
      lost = this.bufferAtRisk && late;
      if (lost) this.bufferFull = false;
      this.bufferAtRisk = false;
      this.idleQueued = true;
    } else if (before & ~scc2 & TE) {
      this.bufferAtRisk = this.bufferFull && this.sending === 'character';
      this.idleQueued = this.breakQueued = false;
    }
    if (scc2 & TE && scc2 & ~before & SBK) {
      this.breakQueued = true;
      this.idleQueued = false;
    }
    return lost;
  }

  /** From rest, a frame starts on the first bit boundary at least half a bit after `tick` (13.7.4). */
  wake(scc2: number, tick: number): void {
    const work = this.bufferFull || this.idleQueued || this.breakQueued;
    if (this.dueTick !== Infinity || !work || (scc2 & TE) === 0) return;
    this.dueTick = Math.ceil((tick + HALF_BIT) / TICKS_PER_BIT) * TICKS_PER_BIT;
  }

  /** At `dueTick`. `ninthBit` is T8. */
  step(scc1: number, scc2: number, ninthBit: number): void {
    const enabled = (scc2 & TE) !== 0;
    const breaking = enabled && (this.breakQueued || (scc2 & SBK) !== 0);
    if (this.bitsLeft > 0) this.shiftOut();
    else if (this.sending === 'break') {
      const cutShort = this.idleQueued && !breaking && !this.bufferFull;
      this.hold('end of break', cutShort ? 1 : 0, HALF_BIT);
    } else if (breaking) {
      this.breakQueued = false;
      this.hold('break', 0, frameTicks(scc1) - HALF_BIT);
    } else if (this.idleQueued) {
      this.idleQueued = false;
      this.hold('ones', 1, frameTicks(scc1));
    } else if (this.sending === 'end of break') this.hold('ones', 1, TICKS_PER_BIT);
    else if (enabled && this.bufferFull) this.load(scc1, ninthBit);
    else this.hold('nothing', 1, Infinity);
  }

  private load(scc1: number, ninthBit: number): void {
    const bits = characterBits(scc1);
    const written = (this.buffer | (ninthBit << 8)) & ((1 << bits) - 1);
    const character = scc1 & PEN ? withParity(written, scc1) : written;
    this.shifter = (character | (1 << bits)) << 1;
    this.bitsLeft = bits + 2;
    this.bufferFull = false;
    this.shiftOut();
  }

  /** A run of equal bits takes one step. */
  private shiftOut(): void {
    const level = (this.shifter & 1) as Level;
    do {
      this.shifter >>= 1;
      this.bitsLeft--;
      this.hold('character', level, TICKS_PER_BIT);
    } while (this.bitsLeft > 0 && (this.shifter & 1) === level);
  }

  private hold(sending: Sending, level: Level, ticks: number): void {
    this.sending = sending;
    this.line = level;
    this.dueTick += ticks;
  }
}
