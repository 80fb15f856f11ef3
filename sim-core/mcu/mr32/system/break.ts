import { Stateful } from '../../../base/state.ts';
import { Activity, STEP_FOR_BREAK, type Core } from '../core/core.ts';
import type { Instruction } from '../cpu/decode.ts';
import { mapRegister, withHighByte, withLowByte, type Module } from '../parts/module.ts';

const BRKE = 0x80;
const BRKA = 0x40;
const BCFE = 0x80;
const SBSW = 0x02;

type Field = 'address' | 'control' | 'flagControl' | 'status';
const RESET_STATE = { address: 0, control: 0, flagControl: 0, status: 0, inBreak: false, returning: false };

/** The break module (18.2). It is the firmware's own, and has nothing to do with the workbench's debugger. */
export class Break extends Stateful implements Module {
  protected readonly state = { ...RESET_STATE };

  constructor(private readonly core: Core) {
    super();
    const { state } = this;
    const register = (name: string, field: Field, after: (written: number) => number, shift = 0): void =>
      mapRegister(core, name, {
        peek: () => (state[field] >> shift) & 0xff,
        write: (value) => {
          state[field] = after(value);
          this.update();
        },
      });
    register('BRKH', 'address', (value) => withHighByte(state.address, value), 8);
    register('BRKL', 'address', (value) => withLowByte(state.address, value));
    register('BRKSCR', 'control', (value) => value & (BRKE | BRKA));
    register('SBFCR', 'flagControl', (value) => value & BCFE);
    register('SBSR', 'status', (value) => state.status & value);
  }

  get inBreak(): boolean {
    return this.state.inBreak;
  }

  reset(cycle: number): void {
    if (this.state.inBreak) this.leave(cycle);
    Object.assign(this.state, RESET_STATE);
    this.update();
  }

  /** Whether a break takes the place of the next instruction. The fetch by a break's own RTI does not match. */
  isDue(): boolean {
    const { control, address, inBreak, returning } = this.state;
    if (inBreak) return false;
    return (control & BRKA) !== 0 || ((control & BRKE) !== 0 && !returning && this.core.cpu.pc === address);
  }

  /** A match on an operand byte lets its instruction finish. */
  executed({ address, next, mnemonic }: Instruction): void {
    const { state } = this;
    if (state.inBreak || mnemonic === 'RTI') return;
    state.returning = false;
    if (state.control & BRKE && state.address > address && state.address < next) state.control |= BRKA;
  }

  enter(cycle: number): void {
    const { state } = this;
    state.control |= BRKA;
    if (this.core.activity === Activity.Asleep) state.status = SBSW;
    this.setInBreak(true, cycle);
  }

  leave(cycle: number): void {
    this.state.returning = (this.state.control & BRKE) !== 0;
    this.setInBreak(false, cycle);
  }

  override restore(saved: unknown): void {
    super.restore(saved);
    this.update();
  }

  private setInBreak(inBreak: boolean, cycle: number): void {
    this.state.inBreak = inBreak;
    this.update();
    for (const module of this.core.modules) module.breakChanged?.(inBreak, cycle);
  }

  private update(): void {
    const { core, state } = this;
    core.state.flagsProtected = state.inBreak && state.flagControl === 0;
    core.setSingleStep(STEP_FOR_BREAK, state.control !== 0 && !state.inBreak);
  }
}
