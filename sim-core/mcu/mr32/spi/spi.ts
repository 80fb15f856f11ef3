import { Stateful } from '../../../base/state.ts';
import { FLOATING, type Level } from '../../controller.ts';
import { pinNumber } from '../device/pinout.ts';
import { interruptNumber } from '../device/vectors.ts';
import { mapRegister, type Chip, type Module } from '../parts/module.ts';
import { PinClaims, RELEASED, type Claim } from '../parts/pin-claims.ts';
import type { Task } from '../parts/scheduler.ts';
import { EMPTY, MODF, OVRF, Shifter, SPRF } from './shifter.ts';

// SPCR
const SPRIE = 0x80;
const RESERVED = 0x40;
const SPMSTR = 0x20;
const CPOL = 0x10;
const CPHA = 0x08;
const SPWOM = 0x04;
const SPE = 0x02;
const SPTIE = 0x01;

// SPSCR
const ERRIE = 0x40;
const SPTE = 0x08;
const MODFEN = 0x04;
const SPR = 0x03;

const PINS = ['SPSCK', 'SS', 'MOSI', 'MISO'].map(pinNumber);
const [SPSCK, SS, MOSI, MISO] = [0, 1, 2, 3];
const RECEIVE_SOURCE = interruptNumber('SPI_RECEIVE');
const TRANSMIT_SOURCE = interruptNumber('SPI_TRANSMIT');

const HALF_BITS = 16;
/** Bus cycles from a write to an idle master until SPTE is back (15.9). */
const LOAD_DELAY = 2;

class SpiState {
  spcr = SPMSTR | CPHA;
  /** SPSCR without its flags. */
  spscr = 0;
  readonly shifter = new Shifter();
  /** SPCR as the transfer under way found it. */
  format = 0;
  /** True where SPSCK is not at rest: as the master drives it, or as the slave last saw it. */
  clockActive = false;
  readonly claims = new PinClaims(PINS);

  // The master's times, in bus cycles
  dividerOrigin = 0;
  halfBitLength = 0;
  halfBitsSent = 0;
  halfBitAt = Infinity;
  loadAt = Infinity;

  /** The slave's SS was low when last seen. */
  selected = false;
}

/** The serial peripheral interface (chapter 15). */
export class Spi extends Stateful implements Module {
  protected readonly state = new SpiState();
  private readonly task: Task;

  constructor(private readonly chip: Chip) {
    super();
    const { state } = this;
    const { shifter } = state;
    this.task = chip.scheduler.createTask((cycle) => this.step(cycle));
    chip.pins.listen(PINS[SS], (_, cycle) => {
      if (state.spcr & SPE) this.stepAt(cycle);
    });
    chip.pins.listen(PINS[SPSCK], (_, cycle) => {
      if ((state.spcr & (SPE | SPMSTR)) === SPE) this.stepAt(cycle);
    });
    const status = (): number => state.spscr | shifter.flags.value | (shifter.waiting === EMPTY ? SPTE : 0);
    mapRegister(chip, 'SPCR', {
      peek: () => state.spcr,
      write: (value, cycle) => this.writeControl(value, cycle),
    });
    mapRegister(chip, 'SPSCR', {
      peek: status,
      read: () => {
        if (!chip.flagsProtected) shifter.flags.arm(this.modeFault() ? SPRF | OVRF : SPRF | OVRF | MODF);
        return status();
      },
      write: (value, cycle) => {
        state.spscr = value & (ERRIE | MODFEN | SPR);
        this.publish(cycle);
        this.stepAt(cycle);
      },
    });
    mapRegister(chip, 'SPDR', {
      peek: () => shifter.received,
      read: (cycle) => {
        if (!chip.flagsProtected && shifter.flags.acknowledge(SPRF | OVRF)) this.publish(cycle);
        return shifter.received;
      },
      write: (value, cycle) => this.writeData(value, cycle),
    });
  }

  reset(cycle: number): void {
    const { state } = this;
    state.spcr = SPMSTR | CPHA;
    state.spscr = 0;
    state.shifter.flags.reset(0);
    this.abandon();
    this.publish(cycle);
  }

  private abandon(): void {
    const { state } = this;
    state.shifter.clear();
    state.halfBitAt = state.loadAt = Infinity;
    state.clockActive = state.selected = false;
  }

  private writeControl(value: number, cycle: number): void {
    const { state } = this;
    if (!this.chip.flagsProtected && !this.modeFault()) state.shifter.flags.acknowledge(MODF);
    if ((state.spcr ^ value) & (SPE | SPMSTR)) {
      this.abandon();
      state.dividerOrigin = cycle;
    }
    state.spcr = value & ~RESERVED;
    this.publish(cycle);
    this.stepAt(cycle);
  }

  private writeData(value: number, cycle: number): void {
    const { state } = this;
    const { shifter } = state;
    if (this.chip.flagsProtected || (state.spcr & SPE) === 0) return;
    if (shifter.waiting !== EMPTY) {
      this.chip.warn(
        'spi-byte-lost',
        'SPDR was written while SPTE was clear: the byte that was waiting is lost.',
        cycle,
      );
    }
    shifter.waiting = value;
    if ((state.spcr & SPMSTR) === 0) shifter.load();
    else if (state.halfBitAt === Infinity) {
      // The divider runs freely, so the transfer starts up to one bit time later (15.5.4).
      const bit = this.bitLength();
      state.halfBitAt = cycle + bit - ((cycle - state.dividerOrigin) % bit);
      state.loadAt = Math.min(cycle + LOAD_DELAY, state.halfBitAt);
    }
    this.publish(cycle);
  }

  /** Bus cycles (table 15-4). */
  private bitLength(): number {
    return 2 << (2 * (this.state.spscr & SPR));
  }

  private level(pin: number): Level {
    return this.chip.pins.level(PINS[pin]);
  }

  /** A master's fault lasts as long as SS is low, though it clears SPE (15.6.2). */
  private modeFault(): boolean {
    return (this.state.spcr & SPMSTR) !== 0 && (this.state.spscr & MODFEN) !== 0 && this.level(SS) === 0;
  }

  private step(cycle: number): void {
    const { state } = this;
    if ((state.spcr & SPE) === 0) return;
    if ((state.spcr & SPMSTR) === 0) this.followMaster();
    else if (this.modeFault()) {
      state.shifter.flags.set(MODF);
      state.spcr &= ~SPE;
      this.abandon();
    } else {
      if (cycle === state.loadAt) {
        state.loadAt = Infinity;
        state.shifter.load();
      }
      if (cycle === state.halfBitAt) this.sendHalfBit();
    }
    this.publish(cycle);
  }

  /** In either format a bit is put out as its time begins and sampled half-way (15.5.2, 15.5.3). */
  private sendHalfBit(): void {
    const { state } = this;
    const { shifter } = state;
    if (shifter.transferring && state.halfBitsSent === HALF_BITS) shifter.finish();
    if (!shifter.transferring) {
      if (shifter.loaded === EMPTY) {
        state.clockActive = false;
        state.halfBitAt = Infinity;
        return;
      }
      shifter.begin();
      state.format = state.spcr;
      state.halfBitLength = this.bitLength() / 2;
      state.halfBitsSent = 0;
    }
    const secondHalf = (state.halfBitsSent++ & 1) === 1;
    if (secondHalf) shifter.sample(this.level(MISO));
    else shifter.putOut();
    state.clockActive = secondHalf !== ((state.format & CPHA) !== 0);
    state.halfBitAt += state.halfBitLength;
  }

  private followMaster(): void {
    const { state } = this;
    const { shifter } = state;
    if (!shifter.transferring) state.format = state.spcr;
    const clockActive = this.level(SPSCK) !== (state.format & CPOL ? 1 : 0);
    const selected = this.level(SS) === 0;
    if (selected && !state.selected && !shifter.transferring && (state.format & CPHA) === 0) {
      shifter.begin();
      shifter.putOut();
    }
    if (clockActive !== state.clockActive && (selected || state.selected)) this.slaveClockEdge(clockActive);
    if (state.selected && !selected && shifter.transferring) {
      if (state.spscr & MODFEN) shifter.flags.set(MODF);
      // Deselecting does not reset the bit count (15.11.4).
      if (shifter.samples === 0 && !clockActive) shifter.transferring = false;
      shifter.load();
    }
    state.clockActive = clockActive;
    state.selected = selected;
  }

  private slaveClockEdge(leading: boolean): void {
    const { shifter, format } = this.state;
    const samplesOnLeadingEdge = (format & CPHA) === 0;
    if (!shifter.transferring) {
      if (!leading) return;
      // With CPHA = 0 only a falling SS takes a new byte.
      if (samplesOnLeadingEdge) shifter.transferring = true;
      else shifter.begin();
    }
    if (leading === samplesOnLeadingEdge) shifter.sample(this.level(MOSI));
    else shifter.putOut();
    if (!leading && shifter.samples >= 8) shifter.finish();
  }

  private stepAt(cycle: number): void {
    if (cycle < this.task.due) this.chip.scheduler.schedule(this.task, cycle);
  }

  private output(level: number): Claim {
    return level ? (this.state.spcr & SPWOM ? FLOATING : 1) : 0;
  }

  /** Brings pins, interrupt requests and the task in line with the state. */
  private publish(cycle: number): void {
    const { chip, state } = this;
    const { pins } = chip;
    const { spcr, spscr, shifter, claims } = state;
    this.stepAt(Math.min(state.halfBitAt, state.loadAt));
    if ((spcr & SPE) === 0) {
      chip.scheduler.cancel(this.task);
      for (let pin = 0; pin < PINS.length; pin++) claims.set(pins, pin, RELEASED, cycle);
    } else if (spcr & SPMSTR) {
      const rest = (shifter.transferring ? state.format : spcr) & CPOL ? 1 : 0;
      claims.set(pins, MOSI, this.output(shifter.output), cycle);
      claims.set(pins, SPSCK, this.output(state.clockActive ? 1 - rest : rest), cycle);
      claims.set(pins, MISO, FLOATING, cycle);
      claims.set(pins, SS, spscr & MODFEN ? FLOATING : RELEASED, cycle);
    } else {
      claims.set(pins, MOSI, FLOATING, cycle);
      claims.set(pins, SPSCK, FLOATING, cycle);
      claims.set(pins, SS, FLOATING, cycle);
      claims.set(pins, MISO, state.selected ? this.output(shifter.output) : FLOATING, cycle);
    }
    const flags = shifter.flags.value;
    const error = (flags & (OVRF | MODF)) !== 0 && (spscr & ERRIE) !== 0;
    chip.request(RECEIVE_SOURCE, error || ((flags & SPRF) !== 0 && (spcr & SPRIE) !== 0), cycle);
    chip.request(
      TRANSMIT_SOURCE,
      shifter.waiting === EMPTY && (spcr & (SPE | SPTIE)) === (SPE | SPTIE),
      cycle,
    );
  }
}
