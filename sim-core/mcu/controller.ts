import type { RunEvent } from '../base/run-event.ts';
import type { Firmware, MemoryWrite } from '../firmware/firmware.ts';
import type { DebugPort } from './debug-port.ts';

export type Level = 0 | 1;
export const FLOATING = 2;
export type OutputLevel = Level | typeof FLOATING;

export interface PinInfo {
  name: string;
  /** Names of the pin's other functions. */
  aliases?: readonly string[];
  input: boolean;
  output: boolean;
  analog?: boolean;
  /** What the pin reads when nothing is wired to it. Low unless stated. */
  unwired?: Level;
}

/**
 * The world as a controller sees it. The controller leads the clock, and its calls never go back in time.
 * Before it acts at time t it calls `step` for as long as `nextEventTime() < t`, and before it reads
 * an input, for as long as `nextEventTime() <= t`. Times are in seconds; pins are places in `Controller.pins`.
 */
export interface Outside {
  /** Nothing outside happens before this time. Ask again in each run, and after any call out but `analog`. */
  nextEventTime(): number;
  /** Lets the next outside event happen. Only from here are the controller's inputs changed. */
  step(): void;
  /** An output changed, at the time at which it was due. Every pin starts floating. */
  drive(pin: number, level: OutputLevel, time: number): void;
  /** The voltage that an ADC holds at this instant. */
  analog(pin: number, time: number): number;
  report(event: RunEvent): void;
}

export interface MemoryPort {
  /** Reads without side effects. */
  peek(address: number): number;
  /** Gives a `peek` at memory as it will be once C start-up is over and the waiting writes have landed. */
  expected?(): (address: number) => number;
  /** Writes at the next moment at which the firmware is not between the bytes of a value. */
  write(write: MemoryWrite): void;
  /**
   * Calls `settled`, between instructions and never between the writes of one value, after the bytes may
   * have changed. Watching never changes a run. Returns the way to stop.
   */
  watch(address: number, size: number, settled: (time: number) => void): () => void;
}

export interface RegisterInfo {
  name: string;
  address: number;
  /** Bytes. A pair such as PVAL1H and PVAL1L is also listed as one register, PVAL1. */
  size: number;
  /** The module that it belongs to. */
  group: string;
  /** From the top bit down; empty where a bit has no name. */
  bits?: readonly string[];
}

export interface RegisterPort {
  readonly list: readonly RegisterInfo[];
  /** The value at `time`, which is the time of the outside event under way, or the controller's own. */
  peek(register: RegisterInfo, time: number): number;
}

export interface SerialFormat {
  /** Seconds. */
  bitTime: number;
  dataBits: number;
  parity: 'none' | 'even' | 'odd';
}

export interface SerialPort {
  readonly receivePin: number;
  readonly transmitPin: number;
  /** What the firmware has set up; undefined while its port is off. */
  format(): SerialFormat | undefined;
}

/** The plug: whatever drives the plant. The first six members are all that one needs. */
export interface Controller {
  readonly pins: readonly PinInfo[];
  /** Seconds. Every outside event before this time has been stepped. */
  readonly time: number;
  /** Runs to `time` or a little past it. How a run is cut into calls never changes it. */
  runUntil(time: number): void;
  /** Levels given at time 0 are the state at power-on, not edges. Every input starts low. */
  setInput(pin: number, level: Level, time: number): void;
  /** Plain data that shares nothing with the running controller. */
  save(): unknown;
  /** Makes no call to the outside, and leaves `state` usable again. */
  restore(state: unknown): void;

  /** The controller's own supply, in volts. */
  setSupply?(volts: number, time: number): void;
  readonly memory?: MemoryPort;
  readonly registers?: RegisterPort;
  readonly serial?: SerialPort;
  readonly debug?: DebugPort;
  /** The PWM period in seconds, while there is one. */
  pwmPeriod?(): number | undefined;
  profile?(): CpuProfile;
  /** The likely reason that the gates are not being driven, as a sentence. */
  explainIdle?(): string | undefined;
  /** Non-volatile memory as it stands now. */
  flashContents?(): Firmware['segments'];
}

export interface ControllerSetup {
  firmware: Firmware;
  /** Hz. */
  crystal: number;
  /** Volts: the ADC's reference. */
  reference: number;
  /** Values that must survive C start-up: patched into FLASH, or written to RAM whenever `main` is reached. */
  presets: MemoryWrite[];
  /** False turns off every shortcut that is taken only for speed. */
  shortcuts: boolean;
  /** Whether these two pins switch one leg, through drivers that add no dead time. Taken as true unless given. */
  needsDeadTime?: (pin: string, other: string) => boolean;
}

export type ControllerFactory = (outside: Outside, setup: ControllerSetup) => Controller;

/** Times are in seconds. */
export interface InterruptProfile {
  name: string;
  count: number;
  /** From the request to the handler's first instruction. */
  worstLatency: number;
  meanLatency: number;
  /** From entry to the end of the return. */
  worstDuration: number;
}

export interface CpuProfile {
  busFrequency: number;
  busCycles: number;
  /** Shares of the run, 0 to 1: not asleep, and inside interrupt handlers. */
  load: number;
  interruptLoad: number;
  interrupts: InterruptProfile[];
  /** Reload points that came while the interrupt for the one before was still unserved. */
  missedReloads: number;
  /** Bytes. */
  deepestStack: number;
}
