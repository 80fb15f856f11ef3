import type { Firmware } from '../../firmware/firmware.ts';
import type {
  Controller,
  ControllerSetup,
  Level,
  MemoryPort,
  Outside,
  RegisterInfo,
  RegisterPort,
  SerialPort,
  CpuProfile,
} from '../controller.ts';
import type { DebugPort } from '../debug-port.ts';
import { Adc } from './adc/adc.ts';
import { Core } from './core/core.ts';
import { Memory } from './core/memory.ts';
import { COPCTL, inFlash, type Part } from './device/memory-map.ts';
import { pinNumber, PINS } from './device/pinout.ts';
import { REGISTERS } from './device/registers.ts';
import { RESET_VECTOR } from './device/vectors.ts';
import { explainIdle } from './diagnostics/explain-idle.ts';
import { createInsight, warnOfUnwrittenRead, type Insight } from './diagnostics/insight.ts';
import { Sequencer } from './execution/sequencer.ts';
import { loadImage } from './image.ts';
import { Pwmmc } from './pwmmc/pwmmc.ts';
import { Sci } from './sci/sci.ts';
import { Spi } from './spi/spi.ts';
import { BIT_TIME } from './system/monitor-line.ts';
import { createSystem, type System } from './system/system.ts';
import { Timer } from './timer/timer.ts';

interface Saveable {
  save(): unknown;
  restore(state: never): void;
}

/** The whole chip, wired together behind the controller interface. */
export class Mr32 implements Controller {
  readonly pins = PINS;
  readonly memory: MemoryPort;
  readonly registers: RegisterPort;
  readonly serial: SerialPort;
  readonly debug: DebugPort;
  private readonly firmware: Firmware;
  private readonly core: Core;
  private readonly system: System;
  private readonly insight: Insight;
  private readonly sequencer: Sequencer;
  private readonly pwmmc: Pwmmc;
  private readonly parts: Saveable[];

  constructor(part: Part, outside: Outside, setup: ControllerSetup) {
    const { firmware, presets } = setup;
    const image = loadImage(firmware, part, presets);
    const core = new Core(outside, setup, new Memory(part, image.cells));
    const system = createSystem(core);
    const insight = createInsight(
      core,
      firmware,
      presets.filter(({ address }) => !inFlash(part, address)),
    );

    // The peripherals. A new one is one more line here.
    const pwmmc = core.add(new Pwmmc(core));
    core.add(new Timer(core, 'A'));
    core.add(new Timer(core, 'B'));
    core.add(new Adc(core));
    core.add(new Spi(core));
    const sci = core.add(new Sci(core));

    this.firmware = firmware;
    this.core = core;
    this.system = system;
    this.insight = insight;
    this.pwmmc = pwmmc;
    this.sequencer = new Sequencer(core, system, insight, setup.shortcuts);
    this.debug = insight.debug;
    const peek = (address: number): number =>
      core.memory.peek(address & 0xffff, core.link.presentCycle(core.cpu.cycle));
    this.memory = {
      peek,
      expected: () => insight.writes.expected(peek),
      write: (write) => insight.writes.write(write),
      watch: (address, size, settled) => insight.watches.watch(address, size, settled),
    };
    this.registers = { list: REGISTERS, peek: (register, time) => this.peekRegister(register, time) };
    this.serial = {
      receivePin: pinNumber('RxD'),
      transmitPin: pinNumber('TxD'),
      format: () =>
        sci.format() ??
        (system.monitor.active
          ? { bitTime: BIT_TIME / core.clock.busFrequency, dataBits: 8, parity: 'none' }
          : undefined),
    };
    this.tapBus();

    const { scheduler, clock, link, pins, memory, cpu, interrupts, modules } = core;
    const { watches, writes, stack, returns, changedH } = insight;
    this.parts = [core, scheduler, clock, link, pins, memory, cpu, interrupts, system.resets, system.monitor];
    this.parts.push(watches, writes, stack, returns, changedH, ...modules);

    for (const module of modules) module.reset(0);
    cpu.pc = memory.word(RESET_VECTOR);
    // As a task, so that the outside has given its levels at time 0 first.
    const powerOn = scheduler.createTask((cycle) => {
      for (const warning of image.warnings) link.report({ kind: 'warning', ...warning }, cycle);
      system.supply.powerOn(cycle);
    });
    scheduler.schedule(powerOn, 0);
  }

  get time(): number {
    return this.core.clock.seconds(this.core.cpu.cycle);
  }

  runUntil(time: number): void {
    this.sequencer.runUntil(time);
  }

  setInput(pin: number, level: Level, time: number): void {
    this.core.pins.setInput(pin, level, this.core.link.cycleAt(time));
  }

  setSupply(volts: number, time: number): void {
    this.system.supply.setVoltage(volts, this.core.link.cycleAt(time));
  }

  save(): unknown[] {
    return this.parts.map((part) => part.save());
  }

  restore(state: unknown): void {
    this.parts.forEach((part, place) => part.restore((state as never[])[place]));
    this.insight.debug.forgetHalt();
  }

  pwmPeriod(): number | undefined {
    const cycles = this.pwmmc.period();
    return cycles === undefined ? undefined : cycles / this.core.clock.busFrequency;
  }

  profile(): CpuProfile {
    const { clock, cpu, interrupts } = this.core;
    return {
      busFrequency: clock.busFrequency,
      busCycles: cpu.cycle,
      ...interrupts.profile(),
      missedReloads: this.pwmmc.missedReloads,
      deepestStack: this.insight.stack.deepest,
    };
  }

  explainIdle(): string | undefined {
    return explainIdle(this.core, this.system, this.firmware, this.pwmmc.explainIdle());
  }

  flashContents(): Firmware['segments'] {
    return this.core.memory.flashContents();
  }

  private peekRegister({ address, size }: RegisterInfo, time: number): number {
    const { memory, link } = this.core;
    const cycle = link.cycleAt(time);
    const first = memory.peek(address, cycle);
    return size === 1 ? first : (first << 8) | memory.peek(address + 1, cycle);
  }

  private tapBus(): void {
    const { core, firmware } = this;
    const { cop, flash } = this.system;
    const { watches, writes, returns, debug } = this.insight;
    core.bus.taps = {
      awaitedAccess: (address, write) => writes.awaitedAccess(address, write),
      changed: (address) => watches.changed(address),
      breakpointWrite: (address) => debug.breakpointWrite(address),
      unwrittenRead: (address, cycle) => warnOfUnwrittenRead(core, firmware, address, cycle),
      guardedRead: (address, cycle) => flash.guardedRead(address, cycle),
      strayReturn: (target, cycle) => returns.strayRts(target, cycle),
      flashWrite: (address, value, cycle) => {
        if (address === COPCTL) cop.service(cycle);
        flash.write(address, value, cycle);
      },
    };
  }
}
