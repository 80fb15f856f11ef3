import type { Level } from '../../controller.ts';
import { StatusFlags } from '../parts/status-flags.ts';
import { WriteInterlock } from './write-interlock.ts';

// TxSCn
export const CHF = 0x80;
export const CHIE = 0x40;
export const MSB = 0x20;
const MSA = 0x10;
const ELS = 0x0c;
const TOV = 0x02;
const CHMAX = 0x01;

// ELS in a capture channel, and in a compare channel (table 16-2)
const RISING = 0x04;
const FALLING = 0x08;
const TOGGLE = 0x04;
const SET = 0x0c;

/** One channel's registers and output logic (16.3.2 to 16.3.4). */
export class Channel {
  /** TxSCn without CHnF. */
  control = 0;
  readonly flags = new StatusFlags();
  /** No reset touches it. */
  value = 0;
  /** Whether a write or a capture has given it one, and how many PWM periods have used it without. */
  hasValue = false;
  periodsWithoutValue = 0;
  /** The instruction that last wrote TxSCn while there was none. */
  setUpBy = 0;
  readonly interlock = new WriteInterlock();
  /** From a read of the high byte to one of the low byte. */
  captureBlocked = false;
  /** The output flip-flop. While the port has the pin it follows MSnA. */
  level: Level = 1;
  /** In buffered mode, 1 where the odd channel's registers are in control, or were written last. */
  pairInControl = 0;
  pairWrittenLast = 0;
  /** CHnMAX as the last overflow found it (figure 16-9). */
  private fullDuty = false;

  reset(): void {
    this.setControl(0);
    this.flags.reset(0);
    this.interlock.reset();
    this.captureBlocked = false;
  }

  setControl(value: number): void {
    if ((value & this.control & MSB) === 0) this.pairInControl = this.pairWrittenLast = 0;
    this.control = value & ~CHF;
    if (!this.compares()) this.fullDuty = false;
    if (!this.usesPin()) this.level = value & MSA ? 0 : 1;
  }

  compares(): boolean {
    return (this.control & (MSB | MSA)) !== 0;
  }

  usesPin(): boolean {
    return (this.control & ELS) !== 0;
  }

  /** Whether the value sets a duty on the pin. */
  modulates(): boolean {
    return this.usesPin() && (this.control & (TOV | CHMAX)) === TOV;
  }

  capturesEdgeTo(level: number): boolean {
    return !this.captureBlocked && (this.control & (level ? RISING : FALLING)) !== 0;
  }

  /** False where the step from the modulo to 0 would change nothing. */
  needsWrap(): boolean {
    const { control } = this;
    return (
      (control & TOV) !== 0 ||
      this.fullDuty !== ((control & CHMAX) !== 0) ||
      this.pairInControl !== this.pairWrittenLast
    );
  }

  wrap(): void {
    const { control } = this;
    const wasFullDuty = this.fullDuty;
    this.fullDuty = (control & CHMAX) !== 0;
    this.pairInControl = this.pairWrittenLast;
    if ((control & TOV) === 0 || !this.usesPin()) return;
    if (wasFullDuty || this.fullDuty) this.level = (control & ELS) === SET ? 0 : 1;
    else this.toggle();
  }

  /** When an overflow and a match coincide, the overflow has the pin (16.7.4). */
  match(wrapped: boolean): void {
    this.flags.set(CHF);
    if (!this.usesPin() || this.fullDuty || (wrapped && this.control & TOV)) return;
    const action = this.control & ELS;
    if (action === TOGGLE) this.toggle();
    else this.level = action === SET ? 1 : 0;
  }

  private toggle(): void {
    this.level = this.level ? 0 : 1;
  }
}
