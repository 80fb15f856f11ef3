import { GATES } from '../../plant-models/parameters.ts';
import { SENSORS } from '../../plant-models/signals.ts';
import { FLOATING, type Controller, type OutputLevel, type Level } from '../mcu/controller.ts';
import { gaussian } from '../base/random.ts';
import type { RunEvent } from '../base/run-event.ts';
import type { Wire } from '../scenario/scenario.ts';
import type { ComparatorDesign, ComparatorState } from './comparator.ts';
import { ComparatorBank } from './comparator-bank.ts';
import {
  describeThreshold,
  levelComparator,
  signComparator,
  zeroCrossComparator,
} from './comparator-designs.ts';
import { Notifier } from './notifier.ts';
import { pinCondition, type PinCondition } from './pin-conditions.ts';
import { SenseAmplifier, type SenseState } from './sense-amplifier.ts';
import type { SerialLink } from './serial-link.ts';
import type { TerminalState } from './terminal.ts';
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

export interface BoardState {
  pins: Pick<Pin, 'drive' | 'input' | 'condition' | 'samples'>[];
  gates: number;
  sensors: number;
  unsettledSince: number;
  onlySensorsUnsettled: boolean;
  comparators: ComparatorState[];
  filters: SenseState[];
  terminal: TerminalState | undefined;
}

/** What the board holds for each of the controller's pins. */
class Pin {
  drive: OutputLevel = FLOATING;
  /** The level that the controller was last given. */
  input: Level = 0;
  /** Conversions so far, which number the noise. */
  samples = 0;
  condition = pinCondition(undefined, [], 0);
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
export class Board {
  /** The gate commands, with bits as in GATES. */
  gates = 0;
  sensors = 0;
  /** One for each of GATES. */
  readonly gateChanges = GATES.map(() => new Notifier());
  readonly sensorChanges = new Notifier();
  /** When `step` has something to do. */
  due = 0;

  private readonly pins: Pin[];
  private readonly comparators: ComparatorBank;
  private readonly filters: SenseAmplifier[] = [];
  /** Inputs may be changed only in a step, so one is asked for. */
  private unsettledSince = 0;
  private onlySensorsUnsettled = false;
  private readonly sensorPins: number[] = [];

  constructor(private readonly parts: BoardParts) {
    this.comparators = new ComparatorBank(parts.waveforms, parts.shortcuts);
    this.pins = parts.controller.pins.map(() => new Pin());
    parts.controller.pins.forEach(({ unwired = 0 }, number) => {
      const { name = '', wire = { level: unwired } } = parts.connections[number] ?? {};
      this.attach(number, name, wire);
      this.pins[number].fed = parts.connections[number] ? !('gate' in wire) : unwired === 1;
    });
  }

  /** Whoever drives the pin. */
  level(pin: number): Level {
    const { drive, input } = this.pins[pin];
    return drive === FLOATING ? input : drive;
  }

  /** True while neither the controller, the board, the terminal nor an event drives the pin. */
  floats(pin: number): boolean {
    const { drive, fed, condition } = this.pins[pin];
    return (
      drive === FLOATING && !fed && condition.forced === undefined && pin !== this.parts.serial?.receivePin
    );
  }

  changesOf(pin: number): Notifier {
    return this.pins[pin].changes;
  }

  /** The pin's voltage without noise. */
  voltage(pin: number, time: number, noise = 0): number {
    const { drive, condition, amplifier, volts } = this.pins[pin];
    if (drive !== FLOATING) return drive * this.parts.vdd;
    if (condition.forced !== undefined) return condition.forced;
    const error = condition.offset + noise;
    if (!amplifier) return (volts ?? this.level(pin) * this.parts.vdd) * condition.gainFactor + error;
    const output = amplifier.output(time, condition.gainFactor) + error;
    const { clip } = amplifier.wire;
    return clip ? Math.min(Math.max(output, clip[0]), clip[1]) : output;
  }

  /** The voltage that a converter gets. */
  sample(number: number, time: number): number {
    const pin = this.pins[number];
    const wired = pin.amplifier?.wire.noise ?? 0;
    if (wired === 0 && pin.condition.noise === 0) return this.voltage(number, time);
    const rms = Math.hypot(wired, pin.condition.noise);
    return this.voltage(number, time, rms * gaussian(this.parts.seed, number, pin.samples++));
  }

  drive(number: number, drive: OutputLevel, time: number): void {
    const pin = this.pins[number];
    pin.drive = drive;
    if (pin.gate !== 0) this.gates = drive === pin.gateOn ? this.gates | pin.gate : this.gates & ~pin.gate;
    if (pin.followed) this.unsettle(time);
    const { serial } = this.parts;
    if (serial !== undefined && number === serial.transmitPin) {
      serial.terminal.hear(drive === 0 ? 0 : 1, time);
      this.schedule();
    }
    pin.changes.notify(time);
  }

  setSensors(sensors: number, time: number): void {
    const onlySensors = this.onlySensorsUnsettled || this.unsettledSince === Infinity;
    this.sensors = sensors;
    this.unsettle(time);
    this.onlySensorsUnsettled = onlySensors;
    this.sensorChanges.notify(time);
  }

  setCondition(pin: number, condition: PinCondition, time: number): void {
    this.pins[pin].condition = condition;
    this.unsettle(time);
    this.pins[pin].changes.notify(time);
  }

  send(bytes: readonly number[], time: number): void {
    this.parts.serial?.terminal.send(bytes, time);
    this.schedule();
  }

  /** Takes up a new piece of the plant. */
  lookAhead(): void {
    const { comparators, filters } = this;
    comparators.lookAhead();
    for (let i = 0; i < filters.length; i++) filters[i].follow();
    this.schedule();
  }

  step(): void {
    const time = this.due;
    const { serial } = this.parts;
    if (time === this.unsettledSince) {
      this.unsettledSince = Infinity;
      if (this.onlySensorsUnsettled) for (const pin of this.sensorPins) this.settle(pin, time);
      else for (let pin = 0; pin < this.pins.length; pin++) this.settle(pin, time);
    } else if (time === serial?.terminal.due) {
      serial.terminal.step();
      this.settle(serial.receivePin, time);
    } else this.flipComparator(time);
    this.schedule();
  }

  save(): BoardState {
    return {
      pins: this.pins.map(({ drive, input, condition, samples }) => ({ drive, input, condition, samples })),
      gates: this.gates,
      sensors: this.sensors,
      unsettledSince: this.unsettledSince,
      onlySensorsUnsettled: this.onlySensorsUnsettled,
      comparators: this.comparators.save(),
      filters: this.filters.map((filter) => filter.save()),
      terminal: this.parts.serial?.terminal.save(),
    };
  }

  restore(state: BoardState): void {
    this.pins.forEach((pin, i) => Object.assign(pin, state.pins[i]));
    this.gates = state.gates;
    this.sensors = state.sensors;
    this.unsettledSince = state.unsettledSince;
    this.onlySensorsUnsettled = state.onlySensorsUnsettled;
    this.comparators.restore(state.comparators);
    this.filters.forEach((filter, i) => filter.restore(state.filters[i]));
    if (state.terminal) this.parts.serial?.terminal.restore(state.terminal);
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
      pin.isHigh = () => ((this.sensors & bit) !== 0) !== wire.activeLow;
    } else if ('sense' in wire) {
      pin.amplifier = new SenseAmplifier(wire, this.parts.waveforms);
      if (wire.filter > 0) this.filters.push(pin.amplifier);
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
    return () => comparator.high && !this.pins[pin].condition.comparatorDead;
  }

  private follow(name: string): number {
    const pin = findPin(this.parts.controller.pins, name);
    this.pins[pin].followed = true;
    return pin;
  }

  private flipComparator(time: number): void {
    const { pin, high } = this.comparators.flip();
    const { alarm, condition } = this.pins[pin];
    if (alarm && high && !condition.comparatorDead) this.parts.report({ time, ...alarm });
    this.settle(pin, time);
  }

  private settle(number: number, time: number): void {
    const pin = this.pins[number];
    const { controller, serial, vdd } = this.parts;
    const { forced } = pin.condition;
    const sent = number === serial?.receivePin ? serial.terminal.level : undefined;
    const high = forced !== undefined ? forced > vdd / 2 : sent !== undefined ? sent === 1 : pin.isHigh();
    const level = high ? 1 : 0;
    if (level === pin.input) return;
    pin.input = level;
    if (controller.pins[number].input) controller.setInput(number, level, time);
    if (pin.followed) this.unsettle(time);
    pin.changes.notify(time);
  }

  private unsettle(time: number): void {
    this.onlySensorsUnsettled = false;
    this.unsettledSince = Math.min(this.unsettledSince, time);
    this.due = Math.min(this.due, time);
  }

  private schedule(): void {
    const { serial } = this.parts;
    let { due } = this.comparators;
    if (this.unsettledSince < due) due = this.unsettledSince;
    if (serial !== undefined && serial.terminal.due < due) due = serial.terminal.due;
    this.due = due;
  }
}
