import { GATES } from '../../plant-models/parameters.ts';
import { SENSORS } from '../../plant-models/signals.ts';
import { FLOATING, type Controller, type OutputLevel, type Level } from '../mcu/controller.ts';
import { gaussian } from '../base/random.ts';
import type { RunEvent } from '../base/run-event.ts';
import type { Wire } from '../scenario/scenario.ts';
import { Stateful, type Savable } from '../base/state.ts';
import type { ComparatorDesign } from './comparator.ts';
import { ComparatorBank } from './comparator-bank.ts';
import {
  describeThreshold,
  levelComparator,
  signComparator,
  zeroCrossComparator,
} from './comparator-designs.ts';
import { pinCondition, type PinCondition } from './pin-conditions.ts';
import { SenseAmplifier } from './sense-amplifier.ts';
import type { SerialLink } from './terminal.ts';
import type { Waveforms } from './waveforms.ts';
import { findPin, type Connection } from './wiring.ts';

export interface BoardParts {
  controller: Controller;
  connections: readonly (Connection | undefined)[];
  waveforms: Waveforms;
  serial: SerialLink | undefined;
  /** Volts: what a high level stands for. */
  vdd: number;
  seed: number;
  shortcuts: boolean;
  report(event: RunEvent): void;
}

type Listener = (time: number) => void;

/** Tells those who follow a level that it may have changed. */
class Notifier {
  private listeners: readonly Listener[] = [];

  /** Returns the way to stop. */
  listen(listener: Listener): () => void {
    this.listeners = [...this.listeners, listener];
    return () => (this.listeners = this.listeners.filter((each) => each !== listener));
  }

  notify(time: number): void {
    const { listeners } = this;
    for (let i = 0; i < listeners.length; i++) listeners[i](time);
  }
}

/** What the board holds for each of the controller's pins. */
class Pin extends Stateful {
  readonly state = {
    drive: FLOATING as OutputLevel,
    /** The level that the controller was last given. */
    input: 0 as Level,
    /** Conversions so far, which number the noise. */
    samples: 0,
    condition: pinCondition(undefined, [], 0),
  };
  /** The gate's bit in a mask, or 0, and the level that turns it on. */
  gate = 0;
  gateOn: Level = 1;
  /** True if the board gives the pin its level. A gate's weak pull to off does not count. */
  fed = true;
  /** True if some input depends on this pin's level. */
  followed = false;
  /** What is wired to the pin, as a level and as a voltage. */
  isHigh: () => boolean = () => false;
  amplifier: SenseAmplifier | undefined = undefined;
  volts: number | undefined = undefined;
  /** Reported when the pin's comparator fires. */
  alarm: Omit<RunEvent, 'time'> | undefined = undefined;
  readonly changes = new Notifier();
}

/** Wires a controller's pins to the plant: gates out; sensors, comparators and voltages in. */
export class Board extends Stateful {
  /** One for each of GATES. */
  readonly gateChanges = GATES.map(() => new Notifier());
  readonly sensorChanges = new Notifier();
  /** When `dispatch` has something to do. */
  due = 0;

  private readonly pins: Pin[];
  private readonly comparators: ComparatorBank;
  private readonly filters: SenseAmplifier[] = [];
  private readonly sensorPins: number[] = [];
  protected readonly state;

  constructor(private readonly parts: BoardParts) {
    super();
    this.comparators = new ComparatorBank(parts.waveforms, parts.shortcuts);
    this.pins = parts.controller.pins.map(() => new Pin());
    this.state = {
      gates: 0,
      sensors: 0,
      /** Inputs may be changed only by an event, so one is asked for. */
      unsettledSince: 0,
      onlySensorsUnsettled: false,
      parts: [...this.pins, this.comparators, parts.serial?.terminal] as (Savable | undefined)[],
    };
    parts.controller.pins.forEach(({ unwired = 0 }, number) => {
      const { name = '', wire = { level: unwired } } = parts.connections[number] ?? {};
      this.attach(number, name, wire);
      this.pins[number].fed = parts.connections[number] ? !('gate' in wire) : unwired === 1;
    });
  }

  /** The gate commands, with bits as in GATES. */
  get gates(): number {
    return this.state.gates;
  }

  get sensors(): number {
    return this.state.sensors;
  }

  /** Whoever drives the pin. */
  level(pin: number): Level {
    const { drive, input } = this.pins[pin].state;
    return drive === FLOATING ? input : drive;
  }

  /** True while neither the controller, the board, the terminal nor an event drives the pin. */
  floats(pin: number): boolean {
    const { fed, state } = this.pins[pin];
    const { drive, condition } = state;
    return (
      drive === FLOATING && !fed && condition.forced === undefined && pin !== this.parts.serial?.receivePin
    );
  }

  changesOf(pin: number): Notifier {
    return this.pins[pin].changes;
  }

  /** The pin's voltage without noise. */
  voltage(pin: number, time: number, noise = 0): number {
    const { amplifier, volts, state } = this.pins[pin];
    const { drive, condition } = state;
    if (drive !== FLOATING) return drive * this.parts.vdd;
    if (condition.forced !== undefined) return condition.forced;
    const error = condition.offset + noise;
    if (!amplifier) return (volts ?? this.level(pin) * this.parts.vdd) * condition.gainFactor + error;
    const output = amplifier.output(time, condition.gainFactor) + error;
    const { clip } = amplifier.wire;
    return clip ? Math.min(Math.max(output, clip[0]), clip[1]) : output;
  }

  /** The voltage that an ADC gets. */
  sample(number: number, time: number): number {
    const pin = this.pins[number];
    const wired = pin.amplifier?.wire.noise ?? 0;
    if (wired === 0 && pin.state.condition.noise === 0) return this.voltage(number, time);
    const rms = Math.hypot(wired, pin.state.condition.noise);
    return this.voltage(number, time, rms * gaussian(this.parts.seed, number, pin.state.samples++));
  }

  drive(number: number, drive: OutputLevel, time: number): void {
    const pin = this.pins[number];
    pin.state.drive = drive;
    if (pin.gate !== 0)
      this.state.gates = drive === pin.gateOn ? this.state.gates | pin.gate : this.state.gates & ~pin.gate;
    if (pin.followed) this.unsettle(time);
    const { serial } = this.parts;
    if (serial !== undefined && number === serial.transmitPin) {
      serial.terminal.hear(drive === 0 ? 0 : 1, time);
      this.schedule();
    }
    pin.changes.notify(time);
  }

  setSensors(sensors: number, time: number): void {
    const onlySensors = this.state.onlySensorsUnsettled || this.state.unsettledSince === Infinity;
    this.state.sensors = sensors;
    this.unsettle(time);
    this.state.onlySensorsUnsettled = onlySensors;
    this.sensorChanges.notify(time);
  }

  setCondition(pin: number, condition: PinCondition, time: number): void {
    this.pins[pin].state.condition = condition;
    this.unsettle(time);
    this.pins[pin].changes.notify(time);
  }

  send(bytes: readonly number[], time: number): void {
    this.parts.serial?.terminal.send(bytes, time);
    this.schedule();
  }

  /** Takes up a new step of the plant. */
  lookAhead(): void {
    const { comparators, filters } = this;
    comparators.lookAhead();
    for (let i = 0; i < filters.length; i++) filters[i].follow();
    this.schedule();
  }

  dispatch(): void {
    const time = this.due;
    const { serial } = this.parts;
    if (time === this.state.unsettledSince) {
      this.state.unsettledSince = Infinity;
      if (this.state.onlySensorsUnsettled) for (const pin of this.sensorPins) this.settle(pin, time);
      else for (let pin = 0; pin < this.pins.length; pin++) this.settle(pin, time);
    } else if (time === serial?.terminal.due) {
      serial.terminal.dispatch();
      this.settle(serial.receivePin, time);
    } else this.flipComparator(time);
    this.schedule();
  }

  override restore(saved: unknown): void {
    super.restore(saved);
    this.schedule();
  }

  private attach(number: number, name: string, wire: Wire): void {
    const pin = this.pins[number];
    if ('gate' in wire) {
      pin.gate = 1 << GATES.indexOf(wire.gate);
      pin.gateOn = wire.activeLow ? 0 : 1;
      // What holds a floating gate off is a pull to its off level.
      pin.isHigh = () => wire.activeLow;
    } else if ('sensor' in wire) {
      this.sensorPins.push(number);
      const bit = 1 << SENSORS.indexOf(wire.sensor);
      pin.isHigh = () => ((this.state.sensors & bit) !== 0) !== wire.activeLow;
    } else if ('sense' in wire) {
      pin.amplifier = new SenseAmplifier(wire, this.parts.waveforms);
      if (wire.filter > 0) this.filters.push(pin.amplifier);
      this.state.parts.push(pin.amplifier);
    } else if ('compare' in wire) {
      const fired = this.addComparator(number, levelComparator(wire));
      pin.isHigh = () => fired() !== wire.activeLow;
      pin.alarm = { kind: 'comparator', code: name, message: `${name}: ${describeThreshold(wire)}` };
    } else if ('sign' in wire) {
      pin.isHigh = this.addComparator(number, signComparator(wire));
    } else if ('zeroCross' in wire) {
      const phases = wire.zeroCross.map((phase) =>
        this.addComparator(number, zeroCrossComparator(wire, phase)),
      );
      const select = wire.select.map((each) => this.follow(each));
      pin.isHigh = () =>
        phases[select.reduceRight((high, bit) => 2 * high + this.level(bit), 0)]?.() ?? false;
    } else if ('follow' in wire) {
      const leader = this.follow(wire.follow);
      pin.isHigh = () => this.level(leader) === 1;
    } else {
      const volts = 'level' in wire ? wire.level * this.parts.vdd : wire.voltage;
      pin.volts = volts;
      pin.isHigh = () => volts > this.parts.vdd / 2;
    }
  }

  private addComparator(pin: number, design: ComparatorDesign): () => boolean {
    const comparator = this.comparators.add(design, pin);
    return () => comparator.high && !this.pins[pin].state.condition.comparatorDead;
  }

  private follow(name: string): number {
    const pin = findPin(this.parts.controller.pins, name);
    this.pins[pin].followed = true;
    return pin;
  }

  private flipComparator(time: number): void {
    const { pin, high } = this.comparators.flip();
    const { alarm, state } = this.pins[pin];
    if (alarm && high && !state.condition.comparatorDead) this.parts.report({ time, ...alarm });
    this.settle(pin, time);
  }

  private settle(number: number, time: number): void {
    const pin = this.pins[number];
    const { controller, serial, vdd } = this.parts;
    const { forced } = pin.state.condition;
    const sent = number === serial?.receivePin ? serial.terminal.level : undefined;
    const high = forced !== undefined ? forced > vdd / 2 : sent !== undefined ? sent === 1 : pin.isHigh();
    const level = high ? 1 : 0;
    if (level === pin.state.input) return;
    pin.state.input = level;
    if (controller.pins[number].input) controller.setInput(number, level, time);
    if (pin.followed) this.unsettle(time);
    pin.changes.notify(time);
  }

  private unsettle(time: number): void {
    this.state.onlySensorsUnsettled = false;
    this.state.unsettledSince = Math.min(this.state.unsettledSince, time);
    this.due = Math.min(this.due, time);
  }

  private schedule(): void {
    const { serial } = this.parts;
    let { due } = this.comparators;
    if (this.state.unsettledSince < due) due = this.state.unsettledSince;
    if (serial !== undefined && serial.terminal.due < due) due = serial.terminal.due;
    this.due = due;
  }
}
