import type { EventKind } from '../../../base/run-event.ts';
import type { Savable } from '../../../base/state.ts';
import type { OutputLevel, Level } from '../../controller.ts';
import { registerAddress } from '../device/registers.ts';
import type { Scheduler } from './scheduler.ts';

// Every `cycle` here counts bus cycles since power-on. Cycle n begins at the instant n.

export interface Register {
  /** A read in bus cycle n comes with `cycle` = n, after every task due at or before n. */
  read(cycle: number): number;
  /** The same value with no side effect. */
  peek(cycle: number): number;
  /** A write in bus cycle n is in place from n + 1: it comes with `cycle` = n + 1, before the tasks due then. */
  write?(value: number, cycle: number): void;
}

export interface Clock {
  readonly busFrequency: number;
  readonly crystalFrequency: number;
  /** Crystal cycles since power-on, and the reverse. Both may have a fraction, and hold until `clockChanged`. */
  crystalAt(cycle: number): number;
  cycleAtCrystal(crystalCycles: number): number;
}

export interface Pins {
  /** The level on the pin, whoever drives it. */
  level(pin: number): Level;
  /**
   * Tells of every change of level after power-on. An outside edge has a fraction in its `cycle`:
   * the first bus cycle that sees it is `Math.ceil(cycle)`.
   */
  listen(pin: number, changed: (level: Level, cycle: number) => void): void;
  /** Takes the pin from its port, if it has one, and drives it; FLOATING makes it an input. */
  claim(pin: number, drive: OutputLevel, cycle: number): void;
  /** Takes the pin for the ADC: it floats, and its port bit reads 0. */
  claimAnalog(pin: number, cycle: number): void;
  release(pin: number, cycle: number): void;
  /** The pin's voltage at this instant, as a share of the ADC's reference. */
  sample(pin: number, cycle: number): number;
}

/** The rest of the chip, as one module sees it. */
export interface Chip {
  readonly scheduler: Scheduler;
  readonly clock: Clock;
  readonly pins: Pins;
  /** The CONFIG register. */
  readonly config: number;
  /** True during a break with BCFE = 0: accesses must not clear status flags. */
  readonly flagsProtected: boolean;
  /** The instruction that is accessing a register; otherwise the next one to run. */
  readonly instructionAddress: number;
  mapRegister(address: number, register: Register): void;
  /** Sets the level of an interrupt request; `source` is from `interruptNumber`. */
  request(source: number, asserted: boolean, cycle: number): void;
  /** Tells the user, once per `code`, with `instructionAddress` unless another is given. */
  warn(code: string, message: string, cycle: number, address?: number): void;
  /** The same for a remark, where no harm is done. */
  note(code: string, message: string, cycle: number, address?: number): void;
  report(kind: EventKind, code: string, message: string, cycle: number, address?: number): void;
  /** The bits that the write under way only copies from the read by the instruction at `readBy`, as far as is known. */
  bitsWrittenBack(readBy: number): number;
  /** See ControllerSetup. */
  needsDeadTime(pin: string, other: string): boolean;
}

/**
 * A module maps its registers, creates its tasks and listens to its pins in its constructor. Task times, pin levels
 * and interrupt requests are saved by the chip.
 */
export interface Module extends Savable {
  /** Called when a reset begins and again when it ends. The module cancels its own tasks and frees its own pins. */
  reset(cycle: number): void;
  /** The bus clock's relation to the crystal changed: tasks that count crystal cycles need new times. */
  clockChanged?(cycle: number): void;
  configChanged?(cycle: number): void;
  breakChanged?(inBreak: boolean, cycle: number): void;
}

/** Without `read`, reading has no side effect; without `write`, the register is read-only. */
export function mapRegister(
  chip: Chip,
  name: string,
  { peek, read = peek, write }: Pick<Register, 'peek'> & Partial<Register>,
): void {
  chip.mapRegister(registerAddress(name), { read, peek, write });
}

export const withHighByte = (word: number, byte: number): number => (byte << 8) | (word & 0xff);
export const withLowByte = (word: number, byte: number): number => (word & 0xff00) | byte;
