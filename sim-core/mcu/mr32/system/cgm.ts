import { Stateful } from '../../../base/state.ts';
import type { Core } from '../core/core.ts';
import { hexByte } from '../device/hex.ts';
import { interruptNumber } from '../device/vectors.ts';
import { mapRegister, type Module } from '../parts/module.ts';
import type { Task } from '../parts/scheduler.ts';

// PCTL
const PLLIE = 0x80;
const PLLF = 0x40;
const PLLON = 0x20;
const BCS = 0x10;
// PBWC
const AUTO = 0x80;
const LOCK = 0x40;
const ACQ = 0x20;
const XLD = 0x10;

// Crystal cycles after PLLON, and at the least after AUTO (4.8.4, at 5 V).
const TRACKING_AFTER = { on: 384, auto: 32 };
const LOCK_AFTER = { on: 1536, auto: 160 };
/** Hz. */
const RANGE_STEP = 4.9152e6;
const FASTEST_BUS = 8.2e6;
const REFERENCE = { min: 1e6, max: 8e6 };

const PLL = interruptNumber('PLL');

const megahertz = (hertz: number): string => `${Number((hertz / 1e6).toPrecision(5))} MHz`;

const RESET_STATE = {
  control: PLLON,
  bandwidth: 0,
  ppg: 0x66,
  locked: false,
  onAt: 0,
  autoAt: 0,
  testEnd: 0,
};

/**
 * The clock generator and its PLL (chapter 4). `bandwidth` holds AUTO and the manual ACQ.
 * `onAt` and `autoAt` are in crystal cycles, `testEnd` in bus cycles.
 */
export class Cgm extends Stateful implements Module {
  protected readonly state = { ...RESET_STATE };
  private readonly lockTask: Task;

  constructor(private readonly core: Core) {
    super();
    const { state } = this;
    this.lockTask = core.scheduler.createTask((cycle) => this.setLocked(true, cycle));
    mapRegister(core, 'PCTL', {
      peek: () => state.control | 0x0f,
      read: (cycle) => this.readControl(cycle),
      write: (value, cycle) => this.writeControl(value, cycle),
    });
    mapRegister(core, 'PBWC', {
      peek: (cycle) => this.peekBandwidth(cycle),
      write: (value, cycle) => this.writeBandwidth(value, cycle),
    });
    mapRegister(core, 'PPG', { peek: () => state.ppg, write: (value, cycle) => this.writePpg(value, cycle) });
  }

  reset(cycle: number): void {
    Object.assign(this.state, RESET_STATE);
    this.state.onAt = this.core.clock.crystalAt(cycle);
    this.update(cycle);
    if (cycle > 0) this.checkBusFrequency(cycle);
  }

  clockChanged(cycle: number): void {
    this.update(cycle);
  }

  /** Why LOCK will not set, if it will not. */
  explainNoLock(): string | undefined {
    const { control, bandwidth, ppg } = this.state;
    if ((control & PLLON) === 0) return 'PLLON in PCTL is clear';
    if ((bandwidth & AUTO) === 0) return 'AUTO in PBWC is clear';
    return this.canLock()
      ? undefined
      : `PPG = ${hexByte(ppg)} puts the VCO out of its range with this crystal`;
  }

  private get multiplier(): number {
    return this.state.ppg >> 4 || 1;
  }

  private get range(): number {
    return this.state.ppg & 0x0f;
  }

  /** In steps of the VCO's range. */
  private get wantedRange(): number {
    return (this.multiplier * this.core.clock.crystalFrequency) / RANGE_STEP;
  }

  private canLock(): boolean {
    const { range, wantedRange } = this;
    return (this.state.control & PLLON) !== 0 && wantedRange >= range / 2 && wantedRange <= 2 * range;
  }

  private crystalWhen(after: typeof LOCK_AFTER): number {
    const { onAt, autoAt } = this.state;
    return this.canLock() ? Math.max(onAt + after.on, autoAt + after.auto) : Infinity;
  }

  private update(cycle: number): void {
    const { core, state } = this;
    const seeking = !state.locked && (state.bandwidth & AUTO) !== 0;
    core.scheduler.schedule(
      this.lockTask,
      seeking ? core.clock.cycleAtCrystal(this.crystalWhen(LOCK_AFTER)) : Infinity,
    );
    core.request(PLL, (state.control & PLLIE) !== 0 && (state.control & PLLF) !== 0, cycle);
  }

  private setLocked(locked: boolean, cycle: number): void {
    const { state } = this;
    if (locked !== state.locked) state.control |= PLLF;
    state.locked = locked;
    this.update(cycle);
  }

  private readControl(cycle: number): number {
    const { control } = this.state;
    if (control & PLLF && !this.core.flagsProtected) {
      this.state.control &= ~PLLF;
      this.update(cycle);
    }
    return control | 0x0f;
  }

  /** One write cannot change both PLLON and BCS (4.5.1). */
  private writeControl(value: number, cycle: number): void {
    const { core, state } = this;
    const before = state.control;
    const on = before & BCS ? PLLON : value & PLLON;
    const selected = before & on && this.range !== 0 ? value & BCS : 0;
    state.control = (state.bandwidth & AUTO ? value & PLLIE : 0) | (before & PLLF) | on | selected;
    if (on & ~before) state.onAt = core.clock.crystalAt(cycle);
    this.setLocked(state.locked && on !== 0, cycle);
    if (state.control & ~before & (PLLON | BCS)) this.checkRange(cycle);
    if (selected === (before & BCS)) return;

    if (selected) this.checkLocked(cycle);
    // The bus clock stands still for three cycles of the crystal and three of the VCO (4.3.3).
    const { multiplier } = this;
    if (selected) core.changeClock(multiplier, cycle, 3 * multiplier + 3);
    else core.changeClock(1, cycle, 3 + 3 / multiplier);
    this.checkBusFrequency(cycle);
  }

  private peekBandwidth(cycle: number): number {
    const { bandwidth, control, locked, testEnd } = this.state;
    const testing = control & BCS && cycle < testEnd ? XLD : 0;
    if ((bandwidth & AUTO) === 0) return bandwidth | testing;
    const tracking = this.core.clock.crystalAt(cycle) >= this.crystalWhen(TRACKING_AFTER);
    return AUTO | (locked ? LOCK : 0) | (tracking ? ACQ : 0) | testing;
  }

  private writeBandwidth(value: number, cycle: number): void {
    const { state } = this;
    const before = state.bandwidth;
    state.bandwidth = (value & AUTO) | ((before & AUTO ? before : value) & ACQ);
    if (value & AUTO & ~before) state.autoAt = this.core.clock.crystalAt(cycle);
    if (value & XLD) state.testEnd = cycle + 4 * this.multiplier;
    if ((value & AUTO) === 0) {
      state.locked = false;
      state.control &= ~(PLLIE | PLLF);
    }
    this.update(cycle);
  }

  private writePpg(value: number, cycle: number): void {
    const { core, state } = this;
    if ((state.control & PLLON) === 0) state.ppg = value;
    else if (!core.hasWarned('ppg-while-pll-on')) {
      const outcome = `${hexByte(value)} was ignored, and it keeps ${hexByte(state.ppg)}`;
      const advice = 'PLLON is set after reset: clear it before writing PPG.';
      core.warn('ppg-while-pll-on', `PPG was written while the PLL is on: ${outcome}. ${advice}`, cycle);
    }
  }

  private checkRange(cycle: number): void {
    const { core, range, wantedRange } = this;
    const crystal = core.clock.crystalFrequency;
    if (crystal < REFERENCE.min || crystal > REFERENCE.max) {
      core.warn(
        'pll-reference',
        `The PLL needs a crystal of 1 to 8 MHz, but has ${megahertz(crystal)}.`,
        cycle,
      );
    }
    if (Math.abs(range - wantedRange) <= 0.5) return;
    const setting = `PPG = ${hexByte(this.state.ppg)} gives the VCO the range ${range}`;
    const need = `${megahertz(this.multiplier * crystal)} needs ${Math.round(wantedRange)}`;
    core.warn(
      'pll-range',
      `${setting}, but ${need}: the PLL ${this.canLock() ? 'may not' : 'cannot'} lock.`,
      cycle,
    );
  }

  private checkLocked(cycle: number): void {
    const { core, state } = this;
    if (this.canLock() && core.clock.crystalAt(cycle) >= state.onAt + LOCK_AFTER.on) return;
    const message =
      'BCS selected the PLL before it had locked. A real bus clock is off frequency until then; here it is not.';
    core.warn('pll-not-locked', message, cycle);
  }

  private checkBusFrequency(cycle: number): void {
    const { busFrequency } = this.core.clock;
    if (busFrequency <= FASTEST_BUS) return;
    const message = `The bus clock is ${megahertz(busFrequency)}, above the limit of ${megahertz(FASTEST_BUS)}: a real chip may crash.`;
    this.core.warn('bus-clock-range', message, cycle);
  }
}
