import type { Level } from '../../controller.ts';
import { StatusFlags } from '../parts/status-flags.ts';

// SPSCR
export const SPRF = 0x80;
export const OVRF = 0x20;
export const MODF = 0x10;

export const EMPTY = -1;
/** An unread byte makes an overflow when bit 1 of the next is sampled (15.6.1). */
const OVERFLOW_SAMPLE = 7;

/** The shift register between its two buffers (15.9). Master and slave clock it alike. */
export class Shifter {
  /** The transmit buffer, and the byte that has left it for the next transfer; or EMPTY. */
  waiting = EMPTY;
  loaded = EMPTY;
  /** No reset touches it. */
  received = 0;
  readonly flags = new StatusFlags();
  transferring = false;
  samples = 0;
  output: Level = 0;
  private bits = 0;
  private lost = false;

  /** The partial reset of 15.8. */
  clear(): void {
    this.waiting = this.loaded = EMPTY;
    this.transferring = this.lost = false;
    this.bits = this.samples = this.output = 0;
  }

  load(): void {
    if (this.transferring || this.loaded !== EMPTY) return;
    this.loaded = this.waiting;
    this.waiting = EMPTY;
  }

  /** With nothing loaded, the byte last received goes out. */
  begin(): void {
    if (this.loaded !== EMPTY) this.bits = this.loaded;
    this.loaded = EMPTY;
    this.transferring = true;
  }

  putOut(): void {
    this.output = (this.bits >> 7) as Level;
  }

  sample(level: Level): void {
    this.bits = ((this.bits << 1) | level) & 0xff;
    if (++this.samples !== OVERFLOW_SAMPLE) return;
    this.lost = (this.flags.value & (SPRF | OVRF)) !== 0;
    if (this.flags.value & SPRF) this.flags.set(OVRF);
  }

  finish(): void {
    if (!this.lost) {
      this.received = this.bits;
      this.flags.set(SPRF);
    }
    this.samples = 0;
    this.transferring = false;
    this.load();
  }
}
