import { Stateful } from '../../../base/state.ts';
import { hexByte } from '../device/hex.ts';
import { pinNumber } from '../device/pinout.ts';
import { interruptNumber } from '../device/vectors.ts';
import { mapRegister, type Chip, type Module } from '../parts/module.ts';
import type { Task } from '../parts/scheduler.ts';
import { AdcClock } from './adc-clock.ts';
import { StaleFlag } from './stale-flag.ts';

// ADSCR
const COCO = 0x80;
const AIEN = 0x40;
const ADCO = 0x20;
const ADCH = 0x1f;

// Channels (table 3-1)
const INPUT_PINS = Array.from({ length: 10 }, (_, channel) => pinNumber(`ATD${channel}`));
const VREFH = 0x1d;
const OFF = 0x1f;

// ADCLK
const MODE = 0x0c;
const TRUNCATED = 0x00;
const RIGHT_JUSTIFIED = 0x04;
const LEFT_JUSTIFIED = 0x08;

/** In ADC clocks from the first edge after the ADSCR write (3.3.3, 19.13). */
const SAMPLING_CLOCKS = 5;
const CONVERSION_CLOCKS = 16;
/** Hz (19.13). The upper limit is printed as 1.048 MHz. */
const SLOWEST_CLOCK = 500e3;
const FASTEST_CLOCK = 2 ** 20;
/** An interrupt between the two reads loses a few continuous results, as the interlock intends. */
const TOLERATED_LOSSES = 64;

const FULL_SCALE = 0x3ff;
const SOURCE = interruptNumber('ADC');

class AdcState {
  /** ADSCR without COCO. */
  control = OFF;
  readonly clock = new AdcClock();
  /** The clock edge at which the task is due, and whether that ends the sampling or the conversion. */
  edge = 0;
  sampling = false;
  held = 0;
  result = 0;
  /** One latch: it shows as COCO or as the interrupt request, as AIEN chooses. */
  complete = false;
  readonly staleFlag = new StaleFlag();
  locked = false;
  /** The instruction that locked the result, and how many more results may be lost unremarked. */
  lockedBy = 0;
  lossesLeft = TOLERATED_LOSSES;
}

/** The ADC (chapter 3). */
export class Adc extends Stateful implements Module {
  protected readonly state = new AdcState();
  private readonly task: Task;

  constructor(private readonly chip: Chip) {
    super();
    const { state } = this;
    this.task = chip.scheduler.createTask((cycle) =>
      state.sampling ? this.hold(cycle) : this.finish(cycle),
    );
    mapRegister(chip, 'ADSCR', {
      peek: () => this.status(),
      read: (cycle) => {
        if (!state.complete && (state.control & AIEN) === 0) state.staleFlag.polledInVain(cycle);
        return this.status();
      },
      write: (value, cycle) => this.start(value, cycle),
    });
    mapRegister(chip, 'ADRH', {
      peek: () => this.formatted() >> 8,
      read: (cycle) => this.readResult(true, cycle) >> 8,
    });
    mapRegister(chip, 'ADRL', {
      peek: () => this.formatted() & 0xff,
      read: (cycle) => this.readResult(false, cycle) & 0xff,
    });
    mapRegister(chip, 'ADCLK', {
      peek: () => state.clock.control,
      write: (value, cycle) => this.writeClock(value, cycle),
    });
  }

  reset(cycle: number): void {
    const { state } = this;
    state.clock.reset(this.chip.clock, cycle);
    state.locked = false;
    state.lossesLeft = TOLERATED_LOSSES;
    this.start(OFF, cycle);
    state.staleFlag.reset();
  }

  clockChanged(cycle: number): void {
    if (this.task.due !== Infinity) this.scheduleEdge(this.state.edge, cycle);
  }

  /** ADSCR. */
  private status(): number {
    const { complete, control } = this.state;
    return complete && (control & AIEN) === 0 ? control | COCO : control;
  }

  /** Any write to ADSCR drops the conversion under way and starts another (3.7.1). */
  private start(value: number, cycle: number): void {
    const { chip, state } = this;
    const previous = state.control & ADCH;
    const channel = value & ADCH;
    if (channel !== previous) {
      if (previous < INPUT_PINS.length) chip.pins.release(INPUT_PINS[previous], cycle);
      if (channel < INPUT_PINS.length) chip.pins.claimAnalog(INPUT_PINS[channel], cycle);
    }
    state.staleFlag.started((this.status() & COCO) !== 0, previous, chip.instructionAddress);
    this.setComplete(false, cycle);
    state.control = value & ~COCO;
    if (channel === OFF) {
      chip.scheduler.cancel(this.task);
      return;
    }
    if (channel >= INPUT_PINS.length && channel < VREFH) {
      const message = `ADC channel ${hexByte(channel)} is not an input. A real chip's result is unknown; here it is 0.`;
      chip.warn('adc-channel', message, cycle);
    }
    // The write that only powers the ADC up may well come before ADCLK's.
    if (previous !== OFF) this.checkClock(cycle);
    if (state.locked) state.lossesLeft = 0;
    state.sampling = true;
    this.scheduleEdge(state.clock.firstEdgeAfter(chip.clock, cycle) + SAMPLING_CLOCKS, cycle);
  }

  private hold(cycle: number): void {
    const { state } = this;
    const channel = state.control & ADCH;
    if (channel < INPUT_PINS.length) {
      const code = Math.floor((FULL_SCALE + 1) * this.chip.pins.sample(INPUT_PINS[channel], cycle) + 0.5);
      state.held = Math.max(0, Math.min(code, FULL_SCALE)) | 0;
    } else state.held = channel === VREFH ? FULL_SCALE : 0;
    state.sampling = false;
    this.scheduleEdge(state.edge + CONVERSION_CLOCKS - SAMPLING_CLOCKS, cycle);
  }

  private finish(cycle: number): void {
    const { state } = this;
    if (!state.locked || (state.clock.control & MODE) === TRUNCATED) {
      state.result = state.held;
      state.lossesLeft = TOLERATED_LOSSES;
    } else if (state.lossesLeft > 0) state.lossesLeft--;
    else {
      const message =
        'ADC results are being lost: reading ADRH locks the result until ADRL is read. Read ADRH and then ADRL, or use the 8-bit mode.';
      this.chip.warn('adc-interlock', message, cycle, state.lockedBy);
    }
    this.setComplete(true, cycle);
    state.staleFlag.completed(cycle);
    if ((state.control & ADCO) === 0) return;
    state.sampling = true;
    this.scheduleEdge(state.edge + SAMPLING_CLOCKS, cycle);
  }

  /** 3.3.5. */
  private formatted(): number {
    const { result, clock } = this.state;
    const mode = clock.control & MODE;
    if (mode === RIGHT_JUSTIFIED) return result;
    if (mode === TRUNCATED) return result >> 2;
    return mode === LEFT_JUSTIFIED ? result << 6 : (result << 6) ^ 0x8000;
  }

  private readResult(high: boolean, cycle: number): number {
    const { chip, state } = this;
    if (!high) state.locked = false;
    else if (!state.locked && (state.clock.control & MODE) !== TRUNCATED) {
      state.locked = true;
      state.lockedBy = chip.instructionAddress;
    }
    if (!chip.flagsProtected) state.staleFlag.resultRead(chip, state.control & ADCH, cycle);
    if (state.complete && !chip.flagsProtected) {
      this.checkClock(cycle);
      this.setComplete(false, cycle);
    }
    return this.formatted();
  }

  /** The clocks that a conversion still needs run at the new rate. */
  private writeClock(value: number, cycle: number): void {
    const { chip, state } = this;
    const clocksLeft = state.edge - state.clock.firstEdgeAfter(chip.clock, cycle);
    state.clock.setControl(value);
    if (this.task.due === Infinity || clocksLeft < 0) {
      state.edge = state.clock.firstEdgeAfter(chip.clock, cycle) - 1;
    } else this.scheduleEdge(state.clock.firstEdgeAfter(chip.clock, cycle) + clocksLeft, cycle);
  }

  private scheduleEdge(edge: number, now: number): void {
    const { chip, state } = this;
    state.edge = edge;
    chip.scheduler.schedule(this.task, Math.max(now, state.clock.cycleOfEdge(chip.clock, edge)));
  }

  private setComplete(complete: boolean, cycle: number): void {
    const { state } = this;
    if (complete === state.complete) return;
    state.complete = complete;
    if (state.control & AIEN) this.chip.request(SOURCE, complete, cycle);
  }

  private checkClock(cycle: number): void {
    const frequency = this.state.clock.frequency(this.chip.clock);
    if (frequency >= SLOWEST_CLOCK && frequency <= FASTEST_CLOCK) return;
    const kilohertz = Number((frequency / 1e3).toPrecision(4));
    const message = `The ADC clock is ${kilohertz} kHz, outside its range of 500 to 1048 kHz: a real chip's results are not guaranteed. Set ADCLK.`;
    this.chip.warn('adc-clock', message, cycle);
  }
}
