import { Stateful } from '../../../base/state.ts';
import type { Level } from '../../controller.ts';
import { Activity, type Core } from '../core/core.ts';
import { pinNumber } from '../device/pinout.ts';
import { mapRegister } from '../parts/module.ts';
import type { Task } from '../parts/scheduler.ts';

/** Each source's bit in SRSR. */
const FLAGS = {
  'power-on': 0x80,
  pin: 0x40,
  cop: 0x20,
  'illegal-opcode': 0x10,
  'illegal-address': 0x08,
  'monitor-entry': 0x04,
  'low-voltage': 0x02,
};
export type ResetSource = keyof typeof FLAGS;

/** Whether the firmware brought it on, rather than something outside. */
export const isCrash = (source: ResetSource): boolean => source === 'cop' || source.startsWith('illegal');

// In bus cycles, which during a reset are four crystal cycles each (14.3.2, table 14-2).
const SHORT = { pinLow: 32 / 4, release: 64 / 4, pinFlag: 67 / 4 };
const LONG = { pinLow: 4128 / 4, release: 4160 / 4, pinFlag: 4163 / 4 };
const RELEASE_AFTER_PIN = 4;

const RST = pinNumber('RST');

export class ResetHistory {
  /** Since the run began, without its power-on. Times are in seconds. */
  count = 0;
  cause = '';
  time = 0;
  /** The latest's source, how many in a row were crashes or were not, and how long the chip ran before the last two. */
  source: ResetSource = 'power-on';
  inARow = 0;
  ranFor = 0;
  ranBefore = 0;
}

/** The reset sequence and SRSR (14.3). */
export class Resets extends Stateful {
  protected readonly state = {
    flags: FLAGS['power-on'],
    /** Bus cycles: the earliest release, and from when on a low RST pin sets its flag. */
    notBefore: 0,
    pinFlagFrom: 0,
    history: new ResetHistory(),
  };
  /** Told of each reset as it begins, and of the moment at which the mode pins are sampled. */
  onReset: (source: ResetSource) => void = () => {};
  onPinRise: (cycle: number) => void = () => {};
  private readonly pinTask: Task;
  private readonly releaseTask: Task;

  constructor(private readonly core: Core) {
    super();
    const { state } = this;
    this.pinTask = core.scheduler.createTask((cycle) => core.pins.release(RST, cycle));
    this.releaseTask = core.scheduler.createTask((cycle) => this.release(cycle));
    core.pins.listen(RST, (level, cycle) => this.pinChanged(level, cycle));
    mapRegister(core, 'SRSR', {
      peek: () => state.flags,
      read: () => {
        const { flags } = state;
        if (!core.flagsProtected) state.flags = 0;
        return flags;
      },
    });
  }

  get history(): ResetHistory {
    return this.state.history;
  }

  /** An internal reset. `cause` ends the sentence "Reset: …"; without one, nothing is reported. */
  trigger(source: Exclude<ResetSource, 'pin'>, cycle: number, cause?: string, address?: number): void {
    this.hold(source, cycle, cause, address);
    this.countDown(cycle, source === 'power-on' ? LONG : SHORT);
  }

  /** A reset that lasts until `supplyIsBack`. */
  hold(source: Exclude<ResetSource, 'pin'>, cycle: number, cause?: string, address?: number): void {
    const { core, state } = this;
    state.flags = (source === 'power-on' ? 0 : state.flags) | FLAGS[source];
    this.begin(source, cycle, cause, address);
    core.scheduler.cancel(this.pinTask);
    core.pins.claim(RST, 0, cycle);
  }

  supplyIsBack(cycle: number): void {
    this.countDown(cycle, LONG);
  }

  private countDown(cycle: number, timing: typeof SHORT): void {
    this.state.notBefore = cycle + timing.release;
    this.state.pinFlagFrom = cycle + timing.pinFlag;
    this.core.scheduler.schedule(this.pinTask, cycle + timing.pinLow);
  }

  private begin(source: ResetSource, cycle: number, cause?: string, address?: number): void {
    const { core } = this;
    if (cause !== undefined) {
      const { history } = this.state;
      history.count++;
      history.cause = cause;
      history.inARow = isCrash(source) === isCrash(history.source) ? history.inARow + 1 : 1;
      history.source = source;
      history.ranBefore = history.ranFor;
      history.ranFor = core.clock.seconds(cycle) - history.time;
      history.time = core.clock.seconds(cycle);
      core.report('reset', source, `Reset: ${cause}.`, cycle, address);
    }
    core.setActivity(Activity.InReset, cycle);
    core.interrupts.abandon(Infinity, cycle);
    core.scheduler.cancel(this.releaseTask);
    core.changeClock(1, cycle);
    this.onReset(source);
    for (const module of core.modules) module.reset(cycle);
  }

  private pinChanged(level: Level, cycle: number): void {
    const { core, state } = this;
    if (level === 0) {
      core.scheduler.cancel(this.releaseTask);
      state.pinFlagFrom = Math.max(state.pinFlagFrom, cycle + SHORT.pinFlag);
      if (core.activity !== Activity.InReset) this.begin('pin', cycle, 'the RST pin was pulled low');
    } else if (cycle > 0) {
      if (cycle >= state.pinFlagFrom) state.flags |= FLAGS.pin;
      this.onPinRise(cycle);
      core.scheduler.schedule(
        this.releaseTask,
        Math.ceil(Math.max(cycle + RELEASE_AFTER_PIN, state.notBefore)),
      );
    }
  }

  /** The modules were held in reset all along, so whatever their pins did meanwhile is forgotten. */
  private release(cycle: number): void {
    for (const module of this.core.modules) module.reset(cycle);
    this.core.setActivity(Activity.Starting, cycle);
  }
}
