import { Stateful } from '../../../base/state.ts';
import type { Core } from '../core/core.ts';
import { Cell } from '../cpu/layout.ts';
import { hexByte, hexWord } from '../device/hex.ts';
import { COPCTL, ERASED, FLASH_START, FLBPR } from '../device/memory-map.ts';
import { pinNumber } from '../device/pinout.ts';
import { mapRegister, type Module } from '../parts/module.ts';
import type { Supply } from './supply.ts';

const HVEN = 0x08;
const MASS = 0x04;
const ERASE = 0x02;
const PGM = 0x01;

const PAGE = 128;
const ROW = 64;
const NONE = -1;
/** What a secured array reads as. */
const HIDDEN = 0xad;
const SLOWEST_BUS = 1e6;

/** Microseconds (19.6). */
const TIMES = {
  tNVS: { min: 10, max: Infinity, span: 'from selecting the target to HVEN' },
  tPGS: { min: 5, max: Infinity, span: 'from HVEN to the first byte' },
  tPROG: { min: 30, max: 40, span: 'for programming one byte' },
  tErase: { min: 900, max: 5500, span: 'for erasing a page' },
  tMErase: { min: 4000, max: Infinity, span: 'for a mass erase' },
  tNVH: { min: 5, max: Infinity, span: 'from the end of the operation to clearing HVEN' },
  tNVHL: { min: 100, max: Infinity, span: 'from the end of a mass erase to clearing HVEN' },
};
type Wait = keyof typeof TIMES;

const IRQ = pinNumber('IRQ');

/** Erasing, programming and protection (2.8). */
export class Flash extends Stateful implements Module {
  protected readonly state = {
    control: 0,
    /** FLBPR as read in this sequence, and the address written after that. */
    protection: NONE,
    target: NONE,
    /** The wait that began with the latest step, and that step's time in seconds. */
    wait: undefined as Wait | undefined,
    since: 0,
    /** Monitor mode's security is in force. */
    secured: false,
    /** Reads of the array trap. */
    guarded: false,
  };

  constructor(
    private readonly core: Core,
    private readonly supply: Supply,
  ) {
    super();
    const { state } = this;
    mapRegister(core, 'FLCR', {
      peek: () => state.control,
      write: (value, cycle) => this.writeControl(value, cycle),
    });
    mapRegister(core, 'FLBPR', {
      peek: () => core.memory.byte(FLBPR),
      read: () => {
        const value = core.memory.byte(FLBPR);
        if (state.control & (PGM | ERASE) && state.target === NONE) state.protection = value;
        return value;
      },
    });
  }

  get secured(): boolean {
    return this.state.secured;
  }

  reset(): void {
    this.state.control = 0;
    this.endSequence();
    this.guard();
  }

  secure(secured: boolean): void {
    if (secured && !this.state.secured) this.core.cpu.program.forgetAll();
    this.state.secured = secured;
    this.guard();
  }

  /** WAIT abandons whatever is under way (2.8.7). */
  cpuSleeps(cycle: number): void {
    if ((this.state.control & HVEN) === 0) return;
    this.core.warn('flash-sequence', 'WAIT abandoned a FLASH operation.', cycle);
    this.endSequence();
  }

  guardedRead(address: number, cycle: number): number {
    if (this.state.secured) return HIDDEN;
    if (!this.core.hasWarned('flash-busy')) this.warnOfUse(`${hexWord(address)} was read`, cycle);
    return this.core.memory.byte(address);
  }

  write(address: number, value: number, cycle: number): void {
    const { core, state } = this;
    const { control, target } = state;
    if (address === COPCTL && (control & (PGM | ERASE)) === 0) return;
    core.disturb();
    if (!core.memory.isFlash(address)) return;
    if ((control & (PGM | ERASE)) === 0) {
      if (core.hasWarned('flash-store')) return;
      const message = `A write to ${hexWord(address)} was ignored: that is FLASH, which only a program sequence changes.`;
      return core.warn('flash-store', message, cycle);
    }
    if ((control & HVEN) === 0) {
      if (state.protection === NONE || target !== NONE) return;
      state.target = address;
      this.step('tNVS', cycle);
    } else if (control & PGM && target !== NONE && (address ^ target) < ROW)
      this.program(address, value, cycle);
    else if (address === COPCTL) {
      core.warn(
        'flash-cop',
        'The COP was serviced while HVEN is set. Its register lies in FLASH, so the result is undefined.',
        cycle,
      );
    } else if (control & PGM) {
      core.warn(
        'flash-sequence',
        `A write to ${hexWord(address)} was ignored: it is outside the row selected for programming.`,
        cycle,
      );
    }
  }

  override restore(saved: { guarded: boolean }): void {
    this.setGuarded(saved.guarded);
    super.restore(saved);
  }

  private writeControl(value: number, cycle: number): void {
    const { state } = this;
    const before = state.control;
    // PGM and ERASE are never set together, nor swapped in one write (2.8.1).
    const clash = ((value | before) & (PGM | ERASE)) === (PGM | ERASE);
    const operation = (clash ? before : value) & (PGM | ERASE);
    if (before & (PGM | ERASE) && !operation) this.endOperation(cycle);
    const pumping = value & HVEN && (before & HVEN || this.startPump(operation, value, cycle)) ? HVEN : 0;
    state.control = pumping | (value & MASS) | operation;
    if (before & HVEN && !pumping) {
      if (operation)
        this.core.warn(
          'flash-sequence',
          'HVEN was cleared before PGM or ERASE, which abandoned the FLASH operation.',
          cycle,
        );
      else this.step(undefined, cycle);
      this.endSequence();
    }
    this.guard();
  }

  private startPump(operation: number, value: number, cycle: number): boolean {
    const { core, state } = this;
    if (!operation || state.target === NONE) {
      const order = 'set PGM or ERASE, read FLBPR, and write to the target';
      core.warn(
        'flash-sequence',
        `HVEN stays clear, since the steps before it are missing: ${order}.`,
        cycle,
      );
      return false;
    }
    const mass = operation === ERASE && (value & MASS) !== 0;
    const refusal = this.refusal(mass, cycle);
    if (refusal) {
      core.warn('flash-protected', `HVEN stays clear, since ${refusal}.`, cycle);
      return false;
    }
    this.step(operation === PGM ? 'tPGS' : mass ? 'tMErase' : 'tErase', cycle);
    if (core.memory.isFlash(core.instructionAddress)) this.warnOfUse('the code runs from FLASH', cycle);
    if (core.clock.busFrequency < SLOWEST_BUS) {
      core.warn(
        'flash-clock',
        'FLASH is being changed with a bus clock below the 1 MHz that this needs.',
        cycle,
      );
    }
    return true;
  }

  private refusal(mass: boolean, cycle: number): string | undefined {
    const { protection, target, secured } = this.state;
    if (secured && !(mass && target === FLBPR))
      return 'a secured part allows only a mass erase that is aimed at FLBPR';
    const from = FLASH_START + PAGE * protection;
    if (protection === ERASED || (!mass && target < from) || this.supply.hasTestVoltage(IRQ, cycle))
      return undefined;
    return `FLBPR = ${hexByte(protection)} protects the FLASH from ${hexWord(from)} up`;
  }

  private program(address: number, value: number, cycle: number): void {
    const { core } = this;
    const old = core.memory.byte(address);
    this.step('tPROG', cycle);
    if (old !== ERASED) {
      const message = `${hexWord(address)} was programmed without being erased: it held ${hexByte(old)}, and bits can only be cleared.`;
      core.warn('flash-not-erased', message, cycle);
    }
    core.patch(address, old & value);
  }

  private endOperation(cycle: number): void {
    const { core, state } = this;
    const { wait, target } = state;
    if ((state.control & HVEN) === 0 || target === NONE) return this.endSequence();
    const longEnough = this.step(wait === 'tMErase' ? 'tNVHL' : 'tNVH', cycle);
    state.protection = state.target = NONE;
    if (!longEnough || (wait !== 'tErase' && wait !== 'tMErase')) return;
    const [start, size] = wait === 'tErase' ? [target & -PAGE, PAGE] : [FLASH_START, 0x10000 - FLASH_START];
    for (let address = start; address < start + size; address++) {
      if (core.memory.isFlash(address)) core.patch(address, ERASED);
    }
  }

  private endSequence(): void {
    this.state.protection = this.state.target = NONE;
    this.state.wait = undefined;
  }

  /** Ends the wait under way, and begins `next`. Returns whether it was long enough. */
  private step(next: Wait | undefined, cycle: number): boolean {
    const { core, state } = this;
    const { wait } = state;
    const now = core.clock.seconds(cycle);
    const taken = Math.round((now - state.since) * 1e9) / 1e3;
    state.wait = next;
    state.since = now;
    if (wait === undefined) return true;
    const { min, max, span } = TIMES[wait];
    if (taken < min || taken > max) {
      const limit = max === Infinity ? `at least ${min}` : `${min} to ${max}`;
      const outcome = taken < min && wait.endsWith('Erase') ? ' Nothing was erased.' : '';
      core.warn(
        `flash-${wait.toLowerCase()}`,
        `The firmware allowed ${taken} µs ${span}, but ${wait} is ${limit} µs.${outcome}`,
        cycle,
      );
    }
    return taken >= min;
  }

  private warnOfUse(use: string, cycle: number): void {
    const advice = 'A real chip cannot read its FLASH then: run such code from RAM, with interrupts masked.';
    this.core.warn('flash-busy', `While HVEN is set, ${use}. ${advice}`, cycle);
  }

  private guard(): void {
    const { secured, control } = this.state;
    this.setGuarded(secured || ((control & HVEN) !== 0 && !this.core.hasWarned('flash-busy')));
  }

  private setGuarded(guarded: boolean): void {
    if (guarded === this.state.guarded) return;
    this.state.guarded = guarded;
    const { memory } = this.core;
    for (const { start, end } of memory.part.flash) memory.mark(Cell.Guarded, guarded, start, end);
  }
}
