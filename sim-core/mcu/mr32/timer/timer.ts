import { Stateful } from '../../../base/state.ts';
import { FLOATING } from '../../controller.ts';
import { pinNumber } from '../device/pinout.ts';
import { interruptNumber, type InterruptName } from '../device/vectors.ts';
import { CounterLatch } from '../parts/counter-latch.ts';
import { mapRegister, withHighByte, withLowByte, type Chip, type Module } from '../parts/module.ts';
import { PinClaims, RELEASED } from '../parts/pin-claims.ts';
import type { Task } from '../parts/scheduler.ts';
import { StatusFlags } from '../parts/status-flags.ts';
import { Channel, CHF, CHIE, MSB } from './channel.ts';
import { Counter, PS, TOF, TOIE, TRST, TSTOP } from './counter.ts';
import { InputDelay } from './input-delay.ts';
import { WriteInterlock } from './write-interlock.ts';

class TimerState {
  readonly counter = new Counter();
  readonly counterLatch = new CounterLatch();
  readonly flags = new StatusFlags();
  readonly moduloInterlock = new WriteInterlock();
  readonly channels: Channel[];
  /** Inputs, pins and requests are numbered alike: the channels, then the clock pin or the overflow. */
  readonly inputs = new InputDelay();
  readonly claims: PinClaims;
  requests = 0;

  constructor(channels: number, pins: number[]) {
    this.channels = Array.from({ length: channels }, () => new Channel());
    this.claims = new PinClaims(pins);
  }
}

/** TIMA (chapter 16) or TIMB (chapter 17). Its one task is due at the next tick that does something. */
export class Timer extends Stateful implements Module {
  protected readonly state: TimerState;
  private readonly task: Task;
  private readonly sources: number[];

  constructor(
    private readonly chip: Chip,
    private readonly letter: 'A' | 'B',
  ) {
    super();
    const numbers = letter === 'A' ? [0, 1, 2, 3] : [0, 1];
    const pins = [...numbers.map((n) => `TCH${n}${letter}`), `TCLK${letter}`].map(pinNumber);
    this.sources = [...numbers.map((n) => `CH${n}`), 'OVERFLOW'].map((name) =>
      interruptNumber(`TIM${letter}_${name}` as InterruptName),
    );
    this.state = new TimerState(numbers.length, pins);
    this.task = chip.scheduler.createTask((cycle) => {
      this.runTo(cycle);
      this.publish(cycle);
    });
    this.mapCounterRegisters();
    numbers.forEach((n) => this.mapChannelRegisters(n));
    const { inputs } = this.state;
    pins.forEach((pin, n) =>
      chip.pins.listen(pin, (_, cycle) => {
        if ((inputs.watched & (1 << n)) === 0) return;
        inputs.edge(1 << n, cycle);
        chip.scheduler.schedule(this.task, Math.min(this.task.due, inputs.nextArrival()));
      }),
    );
  }

  reset(cycle: number): void {
    const { state } = this;
    state.counter.reset(cycle);
    state.counterLatch.reset();
    state.flags.reset(0);
    state.moduloInterlock.reset();
    for (const channel of state.channels) channel.reset();
    state.inputs.clear();
    this.publish(cycle);
  }

  /** The counter stands still during a break (18.2.1.3). */
  breakChanged(inBreak: boolean, cycle: number): void {
    this.runTo(cycle);
    this.state.counter.inBreak = inBreak;
    this.publish(cycle);
  }

  /** Only the last of the ticks up to `cycle` can do anything, or the task would have run before. */
  private runTo(cycle: number): void {
    const { counter, inputs, channels } = this.state;
    const ticks = counter.runTo(cycle);
    if (ticks > 0) {
      counter.count = counter.countAfter(ticks - 1);
      this.tick(cycle);
    }
    const edges = inputs.arrive(cycle);
    if (edges === 0 || counter.halted()) return;
    if ((edges & inputs.levels) >> channels.length) this.tick(cycle);
    for (let n = 0; n < channels.length; n++) {
      if ((edges >> n) & 1 && channels[n].capturesEdgeTo((inputs.levels >> n) & 1)) {
        channels[n].value = counter.count;
        channels[n].hasValue = true;
        channels[n].flags.set(CHF);
      }
    }
  }

  private tick(cycle: number): void {
    const { counter, flags, moduloInterlock, channels } = this.state;
    const wrapped = counter.count === counter.modulo;
    const count = (counter.count = counter.countAfter(1));
    if (count === counter.modulo) {
      if (!moduloInterlock.blocked) flags.set(TOF);
      else if (moduloInterlock.accidental(cycle)) this.warnOfOrder('MOD', moduloInterlock, cycle);
    }
    for (let n = 0; n < channels.length; n++) {
      const channel = channels[n];
      if (!channel.compares() || this.linked(n)) continue;
      if (wrapped) channel.wrap();
      const pair = n + channel.pairInControl;
      const { value, interlock, hasValue } = channels[pair];
      if (count !== value) continue;
      // Firmware may give the first value in its first overflow handler.
      if (!hasValue && channel.modulates() && ++channel.periodsWithoutValue === 2)
        this.warnOfNoValue(pair, cycle);
      if (!interlock.blocked) channel.match(wrapped);
      else if (interlock.accidental(cycle)) this.warnOfOrder(`CH${pair}`, interlock, cycle);
    }
  }

  /** An odd channel whose registers are lent to buffered mode: it has neither pin nor interrupt (16.3.3.2). */
  private linked(n: number): boolean {
    return (n & 1) === 1 && (this.state.channels[n - 1].control & MSB) !== 0;
  }

  /** Brings pins, interrupt requests and the task in line with the state. */
  private publish(cycle: number): void {
    const { chip, state } = this;
    const { counter, channels, inputs, claims } = state;
    const last = channels.length;
    let ticks = counter.ticksTo(counter.modulo);
    let requests = state.flags.value && counter.control & TOIE ? 1 << last : 0;
    let watched = counter.external() ? 1 << last : 0;
    claims.set(chip.pins, last, watched ? FLOATING : RELEASED, cycle);
    for (let n = 0; n < last; n++) {
      const channel = channels[n];
      const enabled = !this.linked(n);
      const compares = enabled && channel.compares();
      if (enabled && channel.flags.value && channel.control & CHIE) requests |= 1 << n;
      if (compares) {
        ticks = Math.min(ticks, counter.ticksTo(channels[n + channel.pairInControl].value));
        if (channel.needsWrap()) ticks = Math.min(ticks, counter.ticksToWrap());
      }
      if (!enabled || !channel.usesPin()) claims.set(chip.pins, n, RELEASED, cycle);
      else if (compares) claims.set(chip.pins, n, channel.level, cycle);
      else {
        claims.set(chip.pins, n, FLOATING, cycle);
        watched |= 1 << n;
      }
    }
    if (watched !== inputs.watched) inputs.watch(watched, claims.levels(chip.pins));
    for (let n = 0, changed = requests ^ state.requests; changed >> n !== 0; n++) {
      if ((changed >> n) & 1) chip.request(this.sources[n], ((requests >> n) & 1) === 1, cycle);
    }
    state.requests = requests;
    chip.scheduler.schedule(this.task, Math.min(counter.cycleAfter(ticks), inputs.nextArrival()));
  }

  private warnOfNoValue(n: number, cycle: number): void {
    const name = `T${this.letter}CH${n}`;
    const message = `A timer channel makes PWM from ${name}, which was never written. It is 0 here, but anything on a real chip.`;
    this.chip.warn(
      `timer-no-value-${name.toLowerCase()}`,
      message,
      cycle,
      this.state.channels[this.linked(n) ? n - 1 : n].setUpBy,
    );
  }

  private warnOfOrder(pair: string, interlock: WriteInterlock, cycle: number): void {
    const name = `T${this.letter}${pair}`;
    const lost = pair === 'MOD' ? 'overflows' : 'compares';
    const message = `${name}H was written after ${name}L, which blocks ${lost} until ${name}L is written again. Write the high byte first.`;
    this.chip.warn(`timer-byte-order-${name.toLowerCase()}`, message, cycle, interlock.address);
  }

  /** What a bus cycle's tick does comes before that cycle's write. */
  private writer(store: (value: number, cycle: number) => void): (value: number, cycle: number) => void {
    return (value, cycle) => {
      this.runTo(cycle);
      store(value, cycle);
      this.publish(cycle);
    };
  }

  /** The flag in bit 7 is cleared by reading it as 1 and then writing 0 (16.7.1, 16.7.4). */
  private mapStatus(
    name: string,
    flags: StatusFlags,
    control: () => number,
    store: (value: number) => void,
  ): void {
    const { chip } = this;
    mapRegister(chip, name, {
      peek: () => flags.value | control(),
      read: () => {
        if (!chip.flagsProtected) flags.arm(flags.value);
        return flags.value | control();
      },
      write: this.writer((value) => {
        if (!chip.flagsProtected) flags.acknowledge(~value);
        store(value);
      }),
    });
  }

  private mapCounterRegisters(): void {
    const { chip } = this;
    const { counter, counterLatch, flags, moduloInterlock } = this.state;
    const name = `T${this.letter}`;
    this.mapStatus(
      `${name}SC`,
      flags,
      () => counter.control,
      (value) => {
        counter.control = value & (TOIE | TSTOP | PS);
        if (value & TRST) counter.clear();
      },
    );
    counterLatch.map(chip, `${name}CNT`, (cycle) => counter.countAt(cycle));
    mapRegister(chip, `${name}MODH`, {
      peek: () => counter.modulo >> 8,
      write: this.writer((value, cycle) => {
        counter.modulo = withHighByte(counter.modulo, value);
        moduloInterlock.highWritten(cycle, chip.instructionAddress);
      }),
    });
    mapRegister(chip, `${name}MODL`, {
      peek: () => counter.modulo & 0xff,
      write: this.writer((value, cycle) => {
        counter.modulo = withLowByte(counter.modulo, value);
        moduloInterlock.lowWritten(cycle);
      }),
    });
  }

  private mapChannelRegisters(n: number): void {
    const { chip } = this;
    const { channels } = this.state;
    const channel = channels[n];
    const even = channels[n & ~1];
    const compares = (): boolean => channel.compares() || this.linked(n);
    const name = `T${this.letter}`;
    this.mapStatus(
      `${name}SC${n}`,
      channel.flags,
      () => channel.control,
      (value) => {
        channel.setControl(channel === even ? value : value & ~MSB);
        if (!channel.hasValue) channel.setUpBy = chip.instructionAddress;
      },
    );
    mapRegister(chip, `${name}CH${n}H`, {
      peek: () => channel.value >> 8,
      read: () => {
        if (!compares()) channel.captureBlocked = true;
        return channel.value >> 8;
      },
      write: this.writer((value, cycle) => {
        channel.value = withHighByte(channel.value, value);
        channel.hasValue = true;
        if (compares()) channel.interlock.highWritten(cycle, chip.instructionAddress);
      }),
    });
    mapRegister(chip, `${name}CH${n}L`, {
      peek: () => channel.value & 0xff,
      read: () => {
        channel.captureBlocked = false;
        return channel.value & 0xff;
      },
      write: this.writer((value, cycle) => {
        channel.value = withLowByte(channel.value, value);
        channel.hasValue = true;
        channel.interlock.lowWritten(cycle);
        if (even.control & MSB) even.pairWrittenLast = n & 1;
      }),
    });
  }
}
