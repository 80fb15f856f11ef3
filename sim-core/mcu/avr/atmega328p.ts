import type { CPU } from 'avr8js';
import { InputError } from '../../base/input-error.ts';
import type { EventKind } from '../../base/run-event.ts';
import { Stateful, type Savable } from '../../base/state.ts';
import type {
  Controller,
  ControllerSetup,
  Level,
  Outside,
  RegisterPort,
  ControllerFactory,
} from '../controller.ts';
import { Adc } from './adc.ts';
import { fieldsOf, type Avr8js } from './avr8js.ts';
import { FLASH_BYTES, loadFlash, Memory } from './memory.ts';
import { FAULT, PINS, Ports } from './ports.ts';
import { registerPort } from './registers.ts';
import { Timer } from './timer.ts';
import { warnOfUnmodelled } from './unmodelled.ts';

const SRAM_BYTES = 2048;
const [FIRST_REGISTER, FIRST_RAM] = [0x20, 0x100];
const PC_MASK = FLASH_BYTES / 2 - 1;
const SMCR = 0x53;
const SLEEP_ENABLE = 0x01;
const [SEI, RETI, SLEEP] = [0x9478, 0x9518, 0x9588];
const INT0_VECTOR = 2;
/** Entering a handler takes 4 cycles, of which avr8js counts 2, and 4 more from sleep. */
const ENTRY_CYCLES = 2;
const WAKING_CYCLES = 4;

/** What the adapter adds to avr8js's CPU. */
class Progress {
  asleep = false;
  /** One more instruction runs after SEI and RETI before any interrupt. */
  interruptsHeld = false;
  /** Handlers entered and not left, and the cycle at which the outermost was. */
  depth = 0;
  enteredAt = 0;
  /** FAULT has had an edge; and the depth of its handler until that has changed a pin, else 0. */
  faultSeen = false;
  trippingAt = 0;
  warned: string[] = [];
}

/** An ATmega328P, from avr8js's CPU, ports, timers and ADC. */
export class Atmega328p extends Stateful implements Controller {
  readonly pins = PINS;
  readonly memory: Memory;
  readonly registers: RegisterPort;
  protected readonly state: object;
  private readonly cpu: CPU;
  private readonly ports: Ports;
  private readonly timers: Timer[];
  private readonly adc: Adc;
  private readonly frequency: number;
  private readonly progress = new Progress();
  /** The first cycle at which a timer, the ADC or the outside has something to do. */
  private next = 0;

  constructor(
    private readonly avr8js: Avr8js,
    private readonly outside: Outside,
    setup: ControllerSetup,
  ) {
    super();
    const cpu = (this.cpu = new avr8js.CPU(new Uint16Array(loadFlash(setup.firmware).buffer), SRAM_BYTES));
    const warn = (code: string, message: string): void => this.warn(code, message);
    this.frequency = setup.crystal;
    this.memory = new Memory(avr8js, cpu, setup);
    this.registers = registerPort(cpu);
    this.ports = new Ports(avr8js, cpu);
    this.timers = [avr8js.timer0Config, avr8js.timer1Config, avr8js.timer2Config].map(
      (config) => new Timer(avr8js, cpu, config, setup.shortcuts, warn),
    );
    this.adc = new Adc(avr8js, cpu, setup.reference, (pin) => outside.analog(pin, this.time), warn);
    warnOfUnmodelled(cpu, warn);
    this.takeOverClockEvents();
    this.takeOverAccesses();
    const { progress, ports, timers, adc, memory } = this;
    const interrupts = pendingInterrupts(cpu);
    this.state = { progress, cpu: fieldsOf(cpu), data: cpu.data, interrupts, ports, timers, adc, memory };
  }

  get time(): number {
    return this.cpu.cycles / this.frequency;
  }

  runUntil(time: number): void {
    const { cpu, progress, memory } = this;
    const end = this.firstCycleAt(time);
    this.findNext();
    for (;;) {
      if (cpu.cycles >= this.next) this.catchUp();
      if (progress.asleep && memory.busy) this.rest();
      if (cpu.cycles >= end) break;
      if (cpu.nextInterrupt >= 0 && !progress.interruptsHeld && cpu.interruptsEnabled) this.enterHandler();
      else if (!progress.asleep) this.execute();
      else if (cpu.nextInterrupt >= 0) progress.asleep = false;
      else cpu.cycles = Math.max(cpu.cycles, Math.min(this.next, end));
    }
  }

  setInput(pin: number, level: Level, time: number): void {
    this.ports.setInput(pin, level);
    if (pin === FAULT && time > 0) this.progress.faultSeen = true;
  }

  pwmPeriod(): number | undefined {
    const cycles = this.timers.map((timer) => timer.pwmPeriod()).find(Boolean);
    return cycles && cycles / this.frequency;
  }

  explainIdle(): string | undefined {
    if (!this.ports.allFloating()) return undefined;
    const cause = this.progress.faultSeen ? ', and FAULT has been raised' : '';
    return `Every pin is an input: DDRB, DDRC and DDRD are 0${cause}.`;
  }

  private execute(): void {
    const { cpu, progress } = this;
    const { pc } = cpu;
    const opcode = cpu.progMem[pc];
    this.avr8js.avrInstruction(cpu);
    cpu.pc &= PC_MASK;
    progress.interruptsHeld = opcode === SEI || opcode === RETI;
    if (opcode === SLEEP) progress.asleep = (cpu.data[SMCR] & SLEEP_ENABLE) !== 0;
    else if (opcode === RETI) {
      if (progress.depth === progress.trippingAt) progress.trippingAt = 0;
      progress.depth = Math.max(0, progress.depth - 1);
    } else if (this.memory.busy && (cpu.pc <= pc || cpu.pc > pc + 2 || isCall(opcode))) this.rest();
  }

  private enterHandler(): void {
    const { cpu, progress } = this;
    // With no clock events in its own queue, this only takes the interrupt.
    cpu.tick();
    cpu.cycles += ENTRY_CYCLES + (progress.asleep ? WAKING_CYCLES : 0);
    progress.asleep = false;
    if (progress.depth++ === 0) progress.enteredAt = cpu.cycles;
    if (cpu.pc !== INT0_VECTOR || !progress.faultSeen) return;
    progress.trippingAt = progress.depth;
    this.catchUp();
    this.report('handler', 'FAULT', 'Entered the handler of FAULT (INT0)');
  }

  private rest(): void {
    const { depth, enteredAt } = this.progress;
    this.catchUp();
    this.memory.atRest(depth, depth > 0 ? this.cpu.cycles - enteredAt : 0, this.time);
    this.findNext();
  }

  /** Does what was due during the last instruction, each thing with the clock set back to its own cycle. */
  private catchUp(): void {
    const { cpu, outside, ports, timers, adc } = this;
    const now = cpu.cycles;
    while (this.next <= now) {
      const cycle = (cpu.cycles = this.next);
      const { time } = this;
      while (outside.nextEventTime() <= time) outside.step();
      ports.takeInputs();
      if (adc.due === cycle) adc.step();
      for (let index = 0; index < timers.length; index++)
        if (timers[index].due === cycle) timers[index].tick();
      ports.giveOutputs(outside, time);
      this.findNext();
    }
    cpu.cycles = now;
  }

  private findNext(): void {
    const { timers } = this;
    const outside = Math.max(this.firstCycleAt(this.outside.nextEventTime()), this.cpu.cycles);
    this.next = Math.min(outside, timers[0].due, timers[1].due, timers[2].due, this.adc.due);
  }

  private firstCycleAt(time: number): number {
    const nearest = Math.round(time * this.frequency);
    return nearest / this.frequency < time ? nearest + 1 : nearest;
  }

  /** avr8js's own queue holds closures, which cannot be saved, and is served one event to an instruction. */
  private takeOverClockEvents(): void {
    const { cpu, timers } = this;
    const timerOf = (callback: () => void): Timer =>
      timers[callback === timers[0].counter.count ? 0 : callback === timers[1].counter.count ? 1 : 2];
    cpu.addClockEvent = (callback, cycles) => {
      timerOf(callback).due = cpu.cycles + Math.max(1, cycles);
      return callback;
    };
    cpu.clearClockEvent = (callback) => {
      const timer = timerOf(callback);
      const wasDue = timer.due !== Infinity;
      timer.due = Infinity;
      return wasDue;
    };
  }

  /** A register is read or written with everything else brought up to that cycle. */
  private takeOverAccesses(): void {
    const { cpu, progress } = this;
    const [read, write] = [cpu.readData.bind(cpu), cpu.writeData.bind(cpu)];
    cpu.readData = (address) => {
      if (address < FIRST_REGISTER || address >= FIRST_RAM) return cpu.data[address] ?? 0;
      this.catchUp();
      return read(address);
    };
    cpu.writeData = (address, value, mask) => {
      this.memory.written(address, progress.depth);
      if (!(address >= FIRST_REGISTER && address < FIRST_RAM)) {
        if (address < cpu.data.length) cpu.data[address] = value;
        return;
      }
      this.catchUp();
      write(address, value, mask);
      if (this.ports.giveOutputs(this.outside, this.time) && progress.trippingAt > 0) {
        progress.trippingAt = 0;
        this.report('trip', 'FAULT', 'The handler of FAULT changed the outputs');
      }
      this.findNext();
    };
  }

  private warn(code: string, message: string): void {
    if (this.progress.warned.includes(code)) return;
    this.progress.warned.push(code);
    this.report('warning', code, message);
  }

  private report(kind: EventKind, code: string, message: string): void {
    this.outside.report({ time: this.time, kind, code, message, address: 2 * this.cpu.pc });
    this.findNext();
  }
}

function pendingInterrupts(cpu: CPU): Savable {
  const pending = (cpu as unknown as { pendingInterrupts: unknown[] }).pendingInterrupts;
  return {
    save: () => structuredClone(pending),
    restore: (saved) => Object.assign(pending, structuredClone(saved)),
  };
}

/** CALL or RCALL, whose target may be the very next word. */
const isCall = (opcode: number): boolean => (opcode & 0xfe0e) === 0x940e || (opcode & 0xf000) === 0xd000;

/** avr8js is an optional dependency. Only this function loads it; the other files import its types alone. */
export async function loadAtmega328p(): Promise<ControllerFactory> {
  const avr8js = await import('avr8js').catch((error: unknown) => {
    const cause = error instanceof Error ? error.message.split('\n')[0] : String(error);
    throw new InputError(
      `The ATmega328P needs the optional package avr8js, which could not be loaded. Install it with "npm install avr8js@0.21". (${cause})`,
    );
  });
  return (outside, setup) => new Atmega328p(avr8js, outside, setup);
}
