import { Stateful } from '../../../base/state.ts';
import { FLOATING, type Level, type SerialFormat } from '../../controller.ts';
import { pinNumber } from '../device/pinout.ts';
import { interruptNumber } from '../device/vectors.ts';
import { mapRegister, type Chip, type Module } from '../parts/module.ts';
import { PinClaims, RELEASED } from '../parts/pin-claims.ts';
import type { Task } from '../parts/scheduler.ts';
import { StatusFlags } from '../parts/status-flags.ts';
import { BaudGenerator } from './baud-generator.ts';
import { ENSCI, LOOPS, PEN, PTY, R8, RE, RWU, T8, TE, TXINV, WAKE } from './bits.ts';
import { characterBits, TICKS_PER_BIT, withParity } from './frame.ts';
import { BKF, ERRORS, FE, IDLE, OR, PE, Receiver, RPF, SCRF } from './receiver.ts';
import { SCTE, TC, Transmitter } from './transmitter.ts';

const PINS = [pinNumber('RxD'), pinNumber('TxD')];
const [RXD, TXD] = [0, 1];
const ERROR_SOURCE = interruptNumber('SCI_ERROR');
const RECEIVE_SOURCE = interruptNumber('SCI_RECEIVE');
const TRANSMIT_SOURCE = interruptNumber('SCI_TRANSMIT');

const WARNINGS = {
  'sci-not-enabled':
    'TE and RE cannot be written while ENSCI is clear, so they stay as they were: write SCC1 before SCC2.',
  'sci-not-sent': 'SCDR was written without reading SCS1 first, so SCTE stays set and the byte is not sent.',
  'sci-byte-lost':
    'TE was set again after the stop bit had begun, which loses the byte that was waiting in SCDR.',
};

class SciState {
  scc1 = 0;
  scc2 = 0;
  scc3 = 0;
  /** SCDR as read. */
  received = 0;
  /** The receiver's flags in SCS1, and BKF in SCS2. */
  readonly flags = new StatusFlags();
  readonly breakFlag = new StatusFlags();
  /** SCS1 has been read with SCTE set. */
  transmitArmed = false;
  /** IDLE needs a character since the receiver was enabled, and since IDLE was last cleared (13.7.4). */
  idleAllowed = false;
  readonly baud = new BaudGenerator();
  readonly transmitter = new Transmitter();
  readonly receiver = new Receiver();
  readonly claims = new PinClaims(PINS);
}

/** The serial communications interface (chapter 13). */
export class Sci extends Stateful implements Module {
  protected readonly state = new SciState();
  private readonly task: Task;

  constructor(private readonly chip: Chip) {
    super();
    this.task = chip.scheduler.createTask((cycle) => this.step(cycle));
    chip.pins.listen(PINS[RXD], (level, cycle) => {
      if (!this.receiving() || this.state.scc1 & LOOPS) return;
      this.receiveBefore(Math.ceil(cycle));
      this.state.receiver.input = level;
      this.scheduleNext();
    });
    this.mapRegisters();
  }

  format(): SerialFormat | undefined {
    const { scc1, scc2, baud } = this.state;
    if ((scc1 & ENSCI) === 0 || (scc2 & (TE | RE)) === 0) return undefined;
    return {
      bitTime: (TICKS_PER_BIT * baud.tickLength) / this.chip.clock.busFrequency,
      dataBits: characterBits(scc1) - (scc1 & PEN ? 1 : 0),
      parity: scc1 & PEN ? (scc1 & PTY ? 'odd' : 'even') : 'none',
    };
  }

  reset(cycle: number): void {
    const { state } = this;
    state.scc1 = state.scc2 = 0;
    state.scc3 &= R8 | T8;
    state.flags.reset(0);
    state.breakFlag.reset(0);
    state.transmitArmed = false;
    state.baud.setControl(0, cycle);
    state.transmitter.reset();
    this.restartReceiver(cycle);
    this.publish(cycle);
  }

  private receiving(): boolean {
    return (this.state.scc1 & ENSCI) !== 0 && (this.state.scc2 & RE) !== 0;
  }

  private step(cycle: number): void {
    const { baud, transmitter, scc1, scc2, scc3 } = this.state;
    if (transmitter.dueTick === baud.lastTickBy(cycle)) {
      this.receiveBefore(cycle);
      transmitter.step(scc1, scc2, scc3 & T8 ? 1 : 0);
      this.connectPins(cycle);
    }
    this.receiveBefore(cycle + 1);
    this.publish(cycle);
  }

  private receiveBefore(cycle: number): void {
    if (!this.receiving()) return;
    const { state } = this;
    const outcome = state.receiver.runTo(state.baud.lastTickBy(cycle - 1), state.scc1);
    if (outcome === 'character') this.deliver();
    else if (outcome === 'idle' && state.idleAllowed && (state.scc2 & RWU) === 0) state.flags.set(IDLE);
  }

  private deliver(): void {
    const { state } = this;
    const { flags, scc1 } = state;
    const { character, errors } = state.receiver;
    const topBit = character >> (characterBits(scc1) - 1);
    if (state.scc2 & RWU) {
      // 13.3.3.5: an address mark ends the standby, and is itself received.
      if ((scc1 & WAKE) === 0 || !topBit) return;
      state.scc2 &= ~RWU;
    }
    if (errors & FE && character === 0) state.breakFlag.set(BKF);
    if (flags.value & SCRF) {
      flags.set(OR);
      return;
    }
    state.received = character & 0xff;
    state.scc3 = topBit ? state.scc3 | R8 : state.scc3 & ~R8;
    state.idleAllowed = true;
    flags.set(SCRF | errors | (scc1 & PEN && withParity(character, scc1) !== character ? PE : 0));
  }

  private restartReceiver(cycle: number): void {
    const { state } = this;
    state.receiver.restart(state.baud.lastTickBy(cycle - 1));
    state.idleAllowed = false;
  }

  private status1(): number {
    const { flags, transmitter } = this.state;
    return flags.value | (transmitter.bufferFull ? 0 : SCTE) | (transmitter.complete() ? TC : 0);
  }

  private connectPins(cycle: number): void {
    const { pins } = this.chip;
    const { scc1, claims, transmitter, receiver } = this.state;
    const output = (scc1 & TXINV ? 1 - transmitter.line : transmitter.line) as Level;
    claims.set(pins, TXD, scc1 & ENSCI ? output : RELEASED, cycle);
    claims.set(pins, RXD, scc1 & ENSCI ? FLOATING : RELEASED, cycle);
    receiver.input = scc1 & LOOPS ? output : pins.level(PINS[RXD]);
  }

  /** Brings pins, interrupt requests and the task in line with the state. */
  private publish(cycle: number): void {
    const { chip } = this;
    const { scc1, scc2, scc3, receiver } = this.state;
    // An idle line ends the standby, also one that was idle before RWU was set.
    if (receiver.idle && (scc1 & WAKE) === 0) this.state.scc2 &= ~RWU;
    this.connectPins(cycle);
    const enabled = this.status1() & ((scc2 & ~ERRORS) | (scc3 & ERRORS));
    const awake = (this.state.scc2 & RWU) === 0;
    chip.request(ERROR_SOURCE, awake && (enabled & ERRORS) !== 0, cycle);
    chip.request(RECEIVE_SOURCE, awake && (enabled & (SCRF | IDLE)) !== 0, cycle);
    chip.request(TRANSMIT_SOURCE, (scc1 & ENSCI) !== 0 && (enabled & (SCTE | TC)) !== 0, cycle);
    this.scheduleNext();
  }

  private scheduleNext(): void {
    const { baud, transmitter, receiver, scc1 } = this.state;
    const tick = Math.min(transmitter.dueTick, this.receiving() ? receiver.dueTick(scc1) : Infinity);
    this.chip.scheduler.schedule(this.task, baud.cycleOf(tick));
  }

  private writeScc1(value: number, cycle: number): void {
    const { state } = this;
    const changed = state.scc1 ^ value;
    state.scc1 = value;
    if ((changed & ENSCI) === 0) return;
    state.baud.restart(cycle);
    this.restartReceiver(cycle);
    if (value & ENSCI) state.transmitter.controlChanged(0, state.scc2, 0);
    else state.transmitter.reset();
  }

  private writeScc2(value: number, cycle: number): void {
    const { state } = this;
    const before = state.scc2;
    if ((state.scc1 & ENSCI) === 0) {
      if (value & ~before & (TE | RE)) this.warn('sci-not-enabled', cycle);
      state.scc2 = (value & ~(TE | RE)) | (before & (TE | RE));
      return;
    }
    state.scc2 = value;
    if ((before ^ value) & RE) this.restartReceiver(cycle);
    const tick = state.baud.lastTickBy(cycle - 1) + 1;
    if (state.transmitter.controlChanged(before, value, tick)) this.warn('sci-byte-lost', cycle);
  }

  private writeData(value: number, cycle: number): void {
    const { state } = this;
    state.transmitter.buffer = value;
    if (this.chip.flagsProtected || state.transmitter.bufferFull) return;
    if (state.transmitArmed) state.transmitter.bufferFull = true;
    else this.warn('sci-not-sent', cycle);
    state.transmitArmed = false;
  }

  private readData(cycle: number): number {
    const { state } = this;
    if (!this.chip.flagsProtected) {
      if (state.flags.acknowledge(SCRF | IDLE | ERRORS) & IDLE) state.idleAllowed = false;
      state.breakFlag.acknowledge(BKF);
      this.publish(cycle);
    }
    return state.received;
  }

  private mapRegisters(): void {
    const { chip, state } = this;
    const { flags, breakFlag, baud, transmitter, receiver } = state;
    const writer =
      (store: (value: number, cycle: number) => void) =>
      (value: number, cycle: number): void => {
        this.receiveBefore(cycle);
        store(value, cycle);
        if (state.scc1 & ENSCI) transmitter.wake(state.scc2, baud.lastTickBy(cycle - 1) + 1);
        this.publish(cycle);
      };
    const status2 = (): number => breakFlag.value | (receiver.inProgress ? RPF : 0);
    mapRegister(chip, 'SCC1', {
      peek: () => state.scc1,
      write: writer((value, cycle) => this.writeScc1(value, cycle)),
    });
    mapRegister(chip, 'SCC2', {
      peek: () => state.scc2,
      write: writer((value, cycle) => this.writeScc2(value, cycle)),
    });
    mapRegister(chip, 'SCC3', {
      peek: () => state.scc3,
      write: writer((value) => (state.scc3 = (state.scc3 & R8) | (value & (T8 | ERRORS)))),
    });
    mapRegister(chip, 'SCS1', {
      peek: () => this.status1(),
      read: () => {
        if (!chip.flagsProtected) {
          flags.arm(flags.value);
          state.transmitArmed = !transmitter.bufferFull;
        }
        return this.status1();
      },
    });
    mapRegister(chip, 'SCS2', {
      peek: status2,
      read: () => {
        if (!chip.flagsProtected) breakFlag.arm(BKF);
        return status2();
      },
    });
    mapRegister(chip, 'SCDR', {
      peek: () => state.received,
      read: (cycle) => this.readData(cycle),
      write: writer((value, cycle) => this.writeData(value, cycle)),
    });
    mapRegister(chip, 'SCBR', {
      peek: () => baud.control,
      write: writer((value, cycle) => baud.setControl(value, cycle)),
    });
  }

  private warn(code: keyof typeof WARNINGS, cycle: number): void {
    this.chip.warn(code, WARNINGS[code], cycle);
  }
}
