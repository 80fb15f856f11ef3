import type { RunEvent } from '../../base/run-event.ts';
import type {
  Controller,
  ControllerFactory,
  ControllerSetup,
  OutputLevel,
  Level,
  Outside,
} from '../controller.ts';

interface Input {
  time: number;
  pin: number;
  level: Level;
}

/** A scripted outside for any controller. It throws when the controller breaks the order that `Outside` asks for. */
export class World implements Outside {
  readonly controller: Controller;
  /** Everything that the controller did. */
  log: ({ time: number; pin: number; level: OutputLevel | 'sampled' } | RunEvent)[] = [];
  volts: (time: number) => number = () => 0;
  /** Called after each output change; it may add inputs. */
  onDrive: (pin: number, level: OutputLevel, time: number) => void = () => {};
  private inputs: Input[] = [];
  private actions: { time: number; act: () => void }[] = [];
  private now = 0;

  constructor(
    create: ControllerFactory,
    setup: Pick<ControllerSetup, 'firmware' | 'crystal'> & Partial<ControllerSetup>,
  ) {
    this.controller = create(this, { reference: 5, presets: [], shortcuts: true, ...setup });
    this.controller.pins.forEach(({ name, unwired }) => unwired && this.set(0, name, unwired));
  }

  pin(name: string): number {
    const pin = this.controller.pins.findIndex((info) => info.name === name || info.aliases?.includes(name));
    if (pin < 0) throw new Error(`The controller has no pin ${name}`);
    return pin;
  }

  set(time: number, name: string, level: Level): this {
    this.inputs = [...this.inputs, { time, pin: this.pin(name), level }].sort((a, b) => a.time - b.time);
    return this;
  }

  /** An outside event that changes no pin. */
  at(time: number, act: () => void): this {
    this.actions = [...this.actions, { time, act }].sort((a, b) => a.time - b.time);
    return this;
  }

  run(time: number): this {
    this.controller.runUntil(time);
    return this;
  }

  /** When the pin was given each of its levels. */
  edges(name: string): { time: number; level: OutputLevel | 'sampled' }[] {
    const pin = this.pin(name);
    return this.log.flatMap((entry) => ('pin' in entry && entry.pin === pin ? [entry] : []));
  }

  events(kind: RunEvent['kind']): RunEvent[] {
    return this.log.flatMap((entry) => ('kind' in entry && entry.kind === kind ? [entry] : []));
  }

  /** Takes up the script and the log of `other` where it stands. Returns the way to do so again. */
  follow(other: World): () => void {
    const { inputs, now } = other;
    const log = [...other.log];
    const again = (): void => void Object.assign(this, { inputs, now, log: [...log] });
    again();
    return again;
  }

  nextEventTime(): number {
    return Math.min(this.inputs[0]?.time ?? Infinity, this.actions[0]?.time ?? Infinity);
  }

  step(): void {
    this.reach(this.nextEventTime());
    if (this.actions[0]?.time === this.now) return this.actions.shift()?.act();
    const [{ pin, level, time }, ...rest] = this.inputs;
    this.inputs = rest;
    this.controller.setInput(pin, level, time);
  }

  drive(pin: number, level: OutputLevel, time: number): void {
    this.reach(time);
    if (!this.controller.pins[pin].output) throw new Error(`Pin ${pin} is no output`);
    this.log.push({ time, pin, level });
    this.onDrive(pin, level, time);
  }

  analog(pin: number, time: number): number {
    this.reach(time);
    if (this.nextEventTime() <= time) throw new Error(`An input was read at ${time}, ahead of an event then`);
    if (!this.controller.pins[pin].analog) throw new Error(`Pin ${pin} is not analog`);
    this.log.push({ time, pin, level: 'sampled' });
    return this.volts(time);
  }

  report(event: RunEvent): void {
    this.reach(event.time);
    this.log.push(event);
  }

  /** Checks that the controller may act at this time. */
  reach(time: number): void {
    if (!(time >= this.now)) throw new Error(`Time went back from ${this.now} to ${time}`);
    if (time > this.nextEventTime()) throw new Error(`The event at ${this.nextEventTime()} was passed over`);
    this.now = time;
  }
}
