import type { EventKind } from '../../../base/run-event.ts';
import type { ControllerSetup, Outside } from '../../controller.ts';
import { Cpu } from '../cpu/cpu.ts';
import { Cell } from '../cpu/layout.ts';
import { bitsWrittenBack } from '../cpu/read-modify-write.ts';
import { Bus } from '../execution/bus.ts';
import type { Chip, Module, Register } from '../parts/module.ts';
import { Scheduler } from '../parts/scheduler.ts';
import { BusClock } from './bus-clock.ts';
import { Interrupts } from './interrupts.ts';
import type { Memory } from './memory.ts';
import { OutsideLink } from './outside-link.ts';
import { Pads } from './pads.ts';

export enum Activity {
  Running,
  Asleep,
  InReset,
  /** Out of reset, and about to fetch its vector. */
  Starting,
  /** In the monitor ROM, whose behaviour stands in for its code. */
  InMonitor,
}

/** Reasons to go one instruction at a time. */
export enum Care {
  Writes = 1,
  Watches = 2,
  Break = 4,
  Debugger = 8,
  ChangedH = 16,
}

export interface CoreState {
  activity: Activity;
  config: number;
  flagsProtected: boolean;
  lastRegisterWrite: number;
  blockWriter: number;
  blockAddress: number;
  warned: string[];
}

/** What every module shares: CPU, memory, clock, queue and pins. */
export class Core implements Chip {
  readonly scheduler = new Scheduler();
  readonly clock: BusClock;
  readonly link: OutsideLink;
  readonly pins: Pads;
  readonly bus: Bus;
  readonly cpu: Cpu;
  readonly interrupts: Interrupts;
  readonly modules: Module[] = [];
  readonly needsDeadTime: Chip['needsDeadTime'];
  activity = Activity.InReset;
  care = 0;
  config = 0;
  flagsProtected = false;
  /** The bus cycle. Servicing the COP does not count. */
  lastRegisterWrite = 0;
  /** The latest write to a register, by its instruction and address. One to a read-only register counts only within a block. */
  blockWriter = 0;
  blockAddress = 0;
  /** Counts whatever could make a loop behave differently the next time round. */
  disturbances = 0;
  private warned = new Set<string>();

  constructor(
    outside: Outside,
    { crystal, reference, needsDeadTime = () => true }: ControllerSetup,
    readonly memory: Memory,
  ) {
    this.needsDeadTime = needsDeadTime;
    this.clock = new BusClock(crystal);
    this.link = new OutsideLink(outside, this.scheduler, this.clock);
    this.pins = new Pads(this.link, reference);
    this.bus = new Bus(this);
    this.cpu = new Cpu(memory.space, this.bus);
    this.interrupts = new Interrupts(this.cpu, this.clock);
  }

  get instructionAddress(): number {
    return this.cpu.pc;
  }

  add<M extends Module>(module: M): M {
    this.modules.push(module);
    return module;
  }

  mapRegister(address: number, register: Register): void {
    this.memory.mapRegister(address, register);
  }

  request(source: number, asserted: boolean, cycle: number): void {
    this.interrupts.request(source, asserted, cycle);
  }

  bitsWrittenBack(readBy: number): number {
    return bitsWrittenBack(this.cpu.cells, readBy, this.cpu.pc);
  }

  hasWarned(code: string): boolean {
    return this.warned.has(code);
  }

  warn(code: string, message: string, cycle: number, address = this.instructionAddress): void {
    if (this.warned.has(code)) return;
    this.warned.add(code);
    this.link.report({ kind: 'warning', code, message, address }, cycle);
  }

  note(code: string, message: string, cycle: number, address = this.instructionAddress): void {
    // A note does not use up the warning of the same code.
    const key = `note ${code}`;
    if (this.warned.has(key)) return;
    this.warned.add(key);
    this.link.report({ kind: 'note', code, message, address }, cycle);
  }

  report(
    kind: EventKind,
    code: string,
    message: string,
    cycle: number,
    address = this.instructionAddress,
  ): void {
    this.link.report({ kind, code, message, address }, cycle);
  }

  setActivity(activity: Activity, cycle: number): void {
    this.interrupts.setAsleep(activity === Activity.Asleep, cycle);
    this.activity = activity;
    this.disturb();
  }

  setCare(reason: Care, needed: boolean): void {
    this.care = needed ? this.care | reason : this.care & ~reason;
    if (needed) this.disturb();
  }

  /** Ends the instruction loop after the instruction under way, and voids what is known of idle loops. */
  disturb(): void {
    this.cpu.limit = 0;
    this.disturbances = (this.disturbances + 1) | 0;
  }

  /** The bus clock becomes `multiplier` times a quarter of the crystal. */
  changeClock(multiplier: number, cycle: number, pause = 0): void {
    if (multiplier === this.clock.multiplier && pause === 0) return;
    this.clock.change(multiplier, cycle, pause);
    this.link.clockChanged();
    for (const module of this.modules) module.clockChanged?.(cycle);
  }

  /** Changes a byte of RAM or FLASH behind the CPU's back. */
  patch(address: number, value: number): void {
    if (this.memory.cells[address] & Cell.Code) this.cpu.program.forget(address);
    this.memory.store(address, value);
    this.disturb();
    this.bus.taps.changed(address);
  }

  save(): CoreState {
    const { activity, config, flagsProtected, lastRegisterWrite, blockWriter, blockAddress } = this;
    return {
      activity,
      config,
      flagsProtected,
      lastRegisterWrite,
      blockWriter,
      blockAddress,
      warned: [...this.warned],
    };
  }

  restore({ warned, ...rest }: CoreState): void {
    Object.assign(this, rest);
    this.warned = new Set(warned);
    this.cpu.program.forgetAll();
    this.disturb();
  }
}
