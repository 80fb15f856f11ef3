import type { EventKind } from '../../../base/run-event.ts';
import { Stateful, type Savable } from '../../../base/state.ts';
import type { ControllerSetup, Outside } from '../../controller.ts';
import { SingleStep } from '../../instrumentation/cpu.ts';
import { InterruptStatistics } from '../../instrumentation/interrupts.ts';
import { Cpu } from '../cpu/cpu.ts';
import { Cell } from '../cpu/layout.ts';
import { bitsWrittenBack } from '../cpu/read-modify-write.ts';
import { HANDLER_NAMES } from '../device/vectors.ts';
import type { Chip, Module, Register } from '../parts/module.ts';
import { Scheduler } from '../parts/scheduler.ts';
import { BusClock } from './bus-clock.ts';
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

// The MR32's own reasons to go one instruction at a time.
export const STEP_FOR_BREAK = SingleStep.FirstOfChip;
export const STEP_FOR_CHANGED_H = SingleStep.FirstOfChip << 1;

/** What every module shares: CPU, memory, clock, queue and pins. */
export class Core extends Stateful implements Chip {
  readonly scheduler = new Scheduler();
  readonly clock: BusClock;
  readonly link: OutsideLink;
  readonly pins: Pads;
  readonly cpu: Cpu;
  readonly interrupts: InterruptStatistics;
  readonly modules: Module[] = [];
  readonly needsDeadTime: Chip['needsDeadTime'];
  readonly state = {
    activity: Activity.InReset,
    config: 0,
    flagsProtected: false,
    /** The bus cycle. Servicing the COP does not count. */
    lastRegisterWrite: 0,
    warned: new Set<string>(),
    parts: [] as Savable[],
  };
  singleStepReasons = 0;
  /** Counts whatever could make a loop behave differently the next time round. */
  disturbances = 0;
  onPatch: (address: number) => void = () => {};

  constructor(
    outside: Outside,
    { crystal, reference, needsDeadTime = () => true }: ControllerSetup,
    readonly memory: Memory,
  ) {
    super();
    this.needsDeadTime = needsDeadTime;
    this.clock = new BusClock(crystal);
    this.link = new OutsideLink(outside, this.scheduler, this.clock);
    this.pins = new Pads(this.link, reference);
    this.cpu = new Cpu(memory.space);
    this.interrupts = new InterruptStatistics(HANDLER_NAMES, this.clock);
    this.state.parts = [this.scheduler, this.clock, this.link, this.pins, memory, this.cpu, this.interrupts];
  }

  get activity(): Activity {
    return this.state.activity;
  }

  /** Until the reset vector is fetched. */
  get inReset(): boolean {
    return this.activity === Activity.InReset || this.activity === Activity.Starting;
  }

  get config(): number {
    return this.state.config;
  }

  get flagsProtected(): boolean {
    return this.state.flagsProtected;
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
    const { cpu } = this;
    const bit = 1 << source;
    if (asserted === ((cpu.requests & bit) !== 0)) return;
    cpu.requests ^= bit;
    if (!asserted) return;
    this.interrupts.requested(source, cycle);
    if (cpu.mask === 0) cpu.setLimit(0);
  }

  bitsWrittenBack(readBy: number): number {
    return bitsWrittenBack(this.cpu.cells, readBy, this.cpu.pc);
  }

  hasWarned(code: string): boolean {
    return this.state.warned.has(code);
  }

  warn(code: string, message: string, cycle: number, address?: number): void {
    if (this.state.warned.has(code)) return;
    this.state.warned.add(code);
    this.report('warning', code, message, cycle, address);
  }

  note(code: string, message: string, cycle: number, address?: number): void {
    // A note does not use up the warning of the same code.
    const key = `note ${code}`;
    if (this.state.warned.has(key)) return;
    this.state.warned.add(key);
    this.report('note', code, message, cycle, address);
  }

  report(kind: EventKind, code: string, message: string, cycle: number, address = this.cpu.pc): void {
    this.link.report({ kind, code, message, address }, cycle);
  }

  setActivity(activity: Activity, cycle: number): void {
    this.interrupts.setAsleep(activity === Activity.Asleep, cycle);
    this.state.activity = activity;
    this.disturb();
  }

  setSingleStep(reason: number, needed: boolean): void {
    this.singleStepReasons = needed ? this.singleStepReasons | reason : this.singleStepReasons & ~reason;
    if (needed) this.disturb();
  }

  /** Ends the instruction loop after the instruction under way, and voids what is known of idle loops. */
  disturb(): void {
    this.cpu.setLimit(0);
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
    this.onPatch(address);
  }

  override restore(saved: unknown): void {
    super.restore(saved);
    this.cpu.program.forgetAll();
    this.disturb();
  }
}
