import type { AVRTimer, AVRTimerConfig, CPU } from 'avr8js';
import type { Savable } from '../../base/state.ts';
import { aroundWrite, fieldsOf, type Avr8js } from './avr8js.ts';
import type { Warn } from './unmodelled.ts';

/** What avr8js keeps private. */
interface TimerInternals {
  tcnt: number;
  ocrA: number;
  ocrB: number;
  /** The COM bits. */
  compA: number;
  compB: number;
  timerMode: number;
  countingUp: boolean;
  /** Clock cycles to a tick, or 0; and the cycle of the last tick. */
  divider: number;
  lastCycle: number;
  externalClockCallback: (level: boolean) => void;
}

// Values of `timerMode`
const PHASE_CORRECT = 1;
const FAST_PWM = 3;
const PHASE_AND_FREQUENCY_CORRECT = 4;
const NON_INVERTING = 2;

/**
 * One of avr8js's timers. Left to itself it counts after an instruction has ended, so its edges would jitter
 * with the program. Here each tick is run on the cycle at which it is due.
 */
export class Timer implements Savable {
  due = Infinity;
  readonly counter: AVRTimer;
  private readonly internals: TimerInternals;

  constructor(
    avr8js: Avr8js,
    private readonly cpu: CPU,
    private readonly config: AVRTimerConfig,
    private readonly shortcuts: boolean,
    private readonly warn: Warn,
  ) {
    this.counter = new avr8js.AVRTimer(cpu, config);
    this.internals = this.counter as unknown as TimerInternals;
    for (const address of [config.TCCRA, config.TCCRB, config.TCNT, config.OCRA, config.OCRB, config.ICR]) {
      if (address !== 0) aroundWrite(cpu, address, (value, write) => this.writeBetweenTicks(value, write));
    }
    // avr8js would also clear the flags that are written as 0.
    aroundWrite(cpu, config.TIFR, (value, write) => {
      const kept = cpu.data[config.TIFR] & ~value;
      write(value);
      cpu.data[config.TIFR] = kept;
    });
  }

  /** At `due`. The counter asks for its next tick, which sets `due` again. */
  tick(): void {
    const { internals } = this;
    const skipped =
      internals.divider === 0 ? 0 : Math.ceil((this.due - internals.lastCycle) / internals.divider) - 1;
    if (skipped > 0) {
      // avr8js would walk through them one by one.
      internals.tcnt += this.direction() * skipped;
      internals.lastCycle += internals.divider * skipped;
    }
    this.due = Infinity;
    this.counter.count();
    if (internals.timerMode === FAST_PWM) this.checkFastPwm();
    if (this.shortcuts && internals.divider !== 0) {
      this.due = internals.lastCycle + internals.divider * this.quietTicks();
    }
  }

  /** In clock cycles, while it makes PWM on a pin. */
  pwmPeriod(): number | undefined {
    const { compA, compB, divider, timerMode } = this.internals;
    if (divider === 0 || (compA === 0 && compB === 0)) return undefined;
    if (timerMode === FAST_PWM) return (this.counter.TOP + 1) * divider;
    return this.countsBothWays() ? 2 * this.counter.TOP * divider : undefined;
  }

  save(): { fields: unknown; due: number; clockedByPin: boolean } {
    const clockedByPin = Boolean(this.clockListeners()?.[this.config.externalClockPin]);
    return { fields: fieldsOf(this.counter).save(), due: this.due, clockedByPin };
  }

  restore({ fields, due, clockedByPin }: ReturnType<Timer['save']>): void {
    fieldsOf(this.counter).restore(fields);
    this.due = due;
    const listeners = this.clockListeners();
    if (listeners)
      listeners[this.config.externalClockPin] = clockedByPin ? this.internals.externalClockCallback : null;
  }

  private clockListeners(): (((level: boolean) => void) | null)[] | undefined {
    return this.cpu.gpioByPort[this.config.externalClockPort]?.externalClockListeners;
  }

  private countsBothWays(): boolean {
    const { timerMode } = this.internals;
    return timerMode === PHASE_CORRECT || timerMode === PHASE_AND_FREQUENCY_CORRECT;
  }

  private direction(): number {
    return this.internals.countingUp || !this.countsBothWays() ? 1 : -1;
  }

  /** Ticks until the count meets a compare value or an end of its range. Those between do nothing. */
  private quietTicks(): number {
    const { tcnt, ocrA, ocrB } = this.internals;
    const direction = this.direction();
    const toA = direction * (ocrA - tcnt);
    const toB = direction * (ocrB - tcnt);
    const toEnd = direction > 0 ? this.counter.TOP - tcnt : tcnt;
    return Math.max(1, Math.min(toEnd, toA > 0 ? toA : toEnd, toB > 0 ? toB : toEnd));
  }

  private writeBetweenTicks(value: number, write: (value: number) => void): void {
    const { internals } = this;
    this.counter.count(false);
    write(value);
    if (internals.divider !== 0) this.due = Math.min(this.due, internals.lastCycle + internals.divider);
  }

  private checkFastPwm(): void {
    const { compA, compB, ocrA, ocrB, tcnt } = this.internals;
    if (tcnt === 0 && ((compA >= NON_INVERTING && ocrA === 0) || (compB >= NON_INVERTING && ocrB === 0))) {
      this.warn(
        'avr-fast-pwm-zero',
        'In fast PWM with a compare value of 0, avr8js gives a pulse of a whole period, where the chip gives one of a single timer clock. Phase-correct PWM has no such error.',
      );
    }
  }
}
