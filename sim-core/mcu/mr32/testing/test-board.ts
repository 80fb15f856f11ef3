import type { RunEvent } from '../../../base/run-event.ts';
import type { Firmware } from '../../../firmware/firmware.ts';
import type {
  Controller,
  ControllerFactory,
  ControllerSetup,
  OutputLevel,
  Level,
  Outside,
} from '../../controller.ts';
import { pinNumber, PINS } from '../device/pinout.ts';
import { REGISTERS } from '../device/registers.ts';
import { createMr32 } from '../index.ts';
import { assemble } from './assemble.ts';

/** With the default 4 MHz crystal, a bus cycle is a microsecond until the PLL is selected. */
export const us = (microseconds: number): number => microseconds / 1e6;
/** The first instruction's cycle: 4160 crystal cycles of reset, then three for the vector and the first opcode. */
export const START = 1043;

export const NO_COP = 'mov #$0D,CONFIG';
export const PLL_8MHZ =
  'bclr 5,PCTL | mov #$87,PPG | bset 7,PBWC | bset 5,PCTL | lock: brclr 6,PBWC,lock | bset 4,PCTL';

export interface BoardOptions extends Partial<ControllerSetup> {
  create?: ControllerFactory;
  /** Volts at power-on, by pin. RST and IRQ are high unless given. */
  pins?: Record<string, number>;
}

/** A whole chip with scripted inputs. It holds the chip to the order of calls that `Outside` asks for. */
export class TestBoard implements Outside {
  readonly chip: Required<Controller>;
  readonly labels: Record<string, number>;
  readonly events: RunEvent[] = [];
  readonly drives: { pin: string; level: OutputLevel; time: number }[] = [];
  private eventQueue: { time: number; act: () => void }[] = [];
  private readonly volts = PINS.map(() => 0);
  private now = 0;

  constructor(source: string | Firmware, { create = createMr32, pins, ...setup }: BoardOptions = {}) {
    const firmware = typeof source === 'string' ? assemble(source) : { labels: {}, ...source };
    this.labels = firmware.labels;
    const defaults = { firmware, crystal: 4e6, reference: 5, presets: [], shortcuts: true };
    this.chip = create(this, { ...defaults, ...setup }) as Required<Controller>;
    for (const [pin, volts] of Object.entries({ RST: 5, IRQ: 5, ...pins })) this.setVolts(0, pin, volts);
  }

  at(time: number, act: () => void): this {
    const place = this.eventQueue.findLastIndex((entry) => entry.time <= time) + 1;
    this.eventQueue.splice(place, 0, { time, act });
    return this;
  }

  setVolts(time: number, name: string, volts: number): this {
    const pin = pinNumber(name);
    return this.at(time, () => {
      this.volts[pin] = volts;
      this.chip.setInput(pin, volts > 2.5 ? 1 : 0, time);
    });
  }

  setPin(time: number, name: string, level: Level): this {
    return this.setVolts(time, name, 5 * level);
  }

  setSupply(time: number, volts: number): this {
    return this.at(time, () => this.chip.setSupply(volts, time));
  }

  run(time: number): this {
    this.chip.runUntil(time);
    return this;
  }

  byte(address: number): number {
    return this.chip.memory.peek(address);
  }

  bytes(address: number, count: number): number[] {
    return Array.from({ length: count }, (_, offset) => this.byte(address + offset));
  }

  word(address: number): number {
    return (this.byte(address) << 8) | this.byte(address + 1);
  }

  register(name: string): number {
    return this.chip.registers.peek(
      REGISTERS.find((info) => info.name === name)!,
      this.chip.time,
    );
  }

  /** As [microseconds, level], to the picosecond. */
  edges(pin: string): [number, OutputLevel][] {
    const { name } = PINS[pinNumber(pin)];
    return this.drives
      .filter((drive) => drive.pin === name)
      .map(({ time, level }) => [Math.round(time * 1e12) / 1e6, level]);
  }

  ofKind(kind: RunEvent['kind']): RunEvent[] {
    return this.events.filter((event) => event.kind === kind);
  }

  warnings(): (string | undefined)[] {
    return this.ofKind('warning').map(({ code }) => code);
  }

  /** Returns the way back to this moment. */
  save(): () => void {
    const state = structuredClone(this.chip.save());
    const { now } = this;
    const [eventQueue, volts] = [[...this.eventQueue], [...this.volts]];
    const [events, drives] = [this.events.length, this.drives.length];
    return () => {
      this.chip.restore(state);
      Object.assign(this, { now, eventQueue: [...eventQueue], volts: [...volts] });
      this.events.length = events;
      this.drives.length = drives;
    };
  }

  nextEventTime(): number {
    return this.eventQueue[0]?.time ?? Infinity;
  }

  step(): void {
    this.reach(this.nextEventTime());
    this.eventQueue.shift()!.act();
  }

  drive(pin: number, level: OutputLevel, time: number): void {
    this.reach(time);
    this.drives.push({ pin: PINS[pin].name, level, time });
  }

  analog(pin: number, time: number): number {
    this.reach(time);
    return this.volts[pin];
  }

  report(event: RunEvent): void {
    this.reach(event.time);
    this.events.push(event);
  }

  private reach(time: number): void {
    if (!(time >= this.now)) throw new Error(`Time went back from ${this.now} to ${time}`);
    if (time > this.nextEventTime()) throw new Error(`The event at ${this.nextEventTime()} was passed over`);
    this.now = time;
  }
}
