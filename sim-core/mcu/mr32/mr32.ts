import { Stateful } from '../../base/state.ts';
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
import { Instrumentation } from '../instrumentation/instrumentation.ts';
import { Adc } from './adc/adc.ts';
import { Core } from './core/core.ts';
import { Memory } from './core/memory.ts';
import type { AddressSpace } from './cpu/address-space.ts';
import { inFlash, type Part } from './device/memory-map.ts';
import { pinNumber, PINS } from './device/pinout.ts';
import { REGISTERS } from './device/registers.ts';
import { RESET_VECTOR } from './device/vectors.ts';
import { createDiagnostics } from './diagnostics/diagnostics.ts';
import { explainIdle } from './diagnostics/explain-idle.ts';
import { InstrumentedCpu08 } from './diagnostics/instrumented-cpu.ts';
import { Bus } from './execution/bus.ts';
import { Sequencer } from './execution/sequencer.ts';
import { loadImage } from './image.ts';
import { Pwmmc } from './pwmmc/pwmmc.ts';
import { Sci } from './sci/sci.ts';
import { Spi } from './spi/spi.ts';
import { BIT_TIME } from './system/monitor-line.ts';
import { createSystem, type System } from './system/system.ts';
import { Timer } from './timer/timer.ts';

/** The whole chip, wired together behind the controller interface. */
export class Mr32 extends Stateful implements Controller {
  readonly pins = PINS;
  readonly memory: MemoryPort;
  readonly registers: RegisterPort;
  readonly serial: SerialPort;
  readonly debug: DebugPort;
  protected readonly state: object;
  private readonly firmware: Firmware;
  private readonly core: Core;
  private readonly system: System;
  private readonly instrumentation: Instrumentation;
  private readonly sequencer: Sequencer;
  private readonly pwmmc: Pwmmc;

  constructor(part: Part, outside: Outside, setup: ControllerSetup, createSpace: () => AddressSpace) {
    super();
    const { firmware, presets } = setup;
    const image = loadImage(firmware, part, presets);
    const core = new Core(outside, setup, new Memory(part, image.cells, createSpace));
    const system = createSystem(core);
    const instrumentation = new Instrumentation(
      new InstrumentedCpu08(core),
      firmware,
      presets.filter(({ address }) => !inFlash(part, address)),
    );
    const diagnostics = createDiagnostics(core, firmware, instrumentation.stack);
    const bus = (core.cpu.bus = new Bus(core, system, instrumentation, diagnostics.returns, firmware));
    core.onPatch = (address) => instrumentation.watches.changed(address);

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
    this.instrumentation = instrumentation;
    this.pwmmc = pwmmc;
    this.sequencer = new Sequencer(core, system, bus, instrumentation, diagnostics, setup.shortcuts);
    this.debug = instrumentation.debug;
    this.memory = instrumentation.memory;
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

    const { scheduler, link, memory, cpu, modules } = core;
    const { resets, monitor } = system;
    this.state = { core, bus, resets, monitor, instrumentation, diagnostics, modules };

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

  pwmPeriod(): number | undefined {
    const cycles = this.pwmmc.period();
    return cycles === undefined ? undefined : cycles / this.core.clock.busFrequency;
  }

  profile(): CpuProfile {
    const { clock, cpu, interrupts } = this.core;
    return {
      busFrequency: clock.busFrequency,
      busCycles: cpu.cycle,
      ...interrupts.profile(cpu.cycle),
      missedReloads: this.pwmmc.missedReloads,
      deepestStack: this.instrumentation.stack.state.deepest,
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
}
