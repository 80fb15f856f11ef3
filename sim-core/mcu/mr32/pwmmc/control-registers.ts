import { StatusFlags } from '../parts/status-flags.ts';
import { LDOK, PWMF } from './bits.ts';

export const MODULUS = 6;

const UNREAD = -1;

/** By LDFQ, the top two bits. */
export const cyclesPerReload = (pctl2: number): number => 1 << (pctl2 >> 6);

/** What firmware has written. The generator has its own copies of the buffered values. */
export class ControlRegisters {
  /** Without PWMF, which is in `flags`. */
  pctl1 = 0;
  readonly flags = new StatusFlags();
  pctl2 = 0;
  pwmout = 0;
  /** PVAL1 to PVAL6, then PMOD, which is unknown at power-on and which no reset touches (12.7). */
  readonly words = [0, 0, 0, 0, 0, 0, 0xfff];
  readonly written = { DEADTM: false, DISMAP: false };
  /** What the last read of PCTL1 showed of LDOK, until a write uses that read up. */
  private ldokRead = UNREAD;

  reset(): void {
    this.pctl1 = this.pctl2 = this.pwmout = 0;
    this.flags.reset(0);
    this.words.fill(0, 0, MODULUS);
    this.written.DEADTM = this.written.DISMAP = false;
    this.ldokRead = UNREAD;
  }

  peekPctl1(): number {
    return this.pctl1 | this.flags.value;
  }

  readPctl1(flagsProtected: boolean): number {
    if (!flagsProtected) this.flags.arm(PWMF);
    this.ldokRead = this.pctl1 & LDOK;
    return this.peekPctl1();
  }

  /**
   * LDOK is set only after it has been read as 0 (12.9.4), so that a read-modify-write that straddles a
   * reload cannot set it again. Returns true if it was refused because there was no read at all.
   */
  writePctl1(value: number, flagsProtected: boolean): boolean {
    if ((value & PWMF) === 0 && !flagsProtected) this.flags.acknowledge(PWMF);
    const setting = (value & ~this.pctl1 & LDOK) !== 0;
    const unread = setting && this.ldokRead === UNREAD;
    this.pctl1 = value & ~(setting && this.ldokRead !== 0 ? PWMF | LDOK : PWMF);
    if (setting || this.ldokRead === LDOK) this.ldokRead = UNREAD;
    return unread;
  }
}
