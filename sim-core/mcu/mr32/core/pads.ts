import { Stateful } from '../../../base/state.ts';
import { FLOATING, type OutputLevel, type Level } from '../../controller.ts';
import { PINS } from '../device/pinout.ts';
import type { Pins } from '../parts/module.ts';
import type { OutsideLink } from './outside-link.ts';

const UNCLAIMED = 3;

type Listener = (level: Level, cycle: number) => void;

class Pad {
  /** What the outside applies, what the port wants, and what a module that has taken the pin wants. */
  input: Level = 0;
  port: OutputLevel = FLOATING;
  claim: OutputLevel | typeof UNCLAIMED = UNCLAIMED;
  /** The outcome. */
  drive: OutputLevel = FLOATING;
  level: Level = 0;
}

/** Settles who drives each pin, and tells the outside and the listening modules of changes. */
export class Pads extends Stateful implements Pins {
  protected readonly state = { pads: PINS.map(() => new Pad()), analog: 0 };
  private readonly listeners = PINS.map((): Listener[] => []);

  constructor(
    private readonly link: OutsideLink,
    private readonly reference: number,
  ) {
    super();
  }

  /** One bit for each pin that the ADC has taken. All such pins are among the first 32. */
  get analog(): number {
    return this.state.analog;
  }

  level(pin: number): Level {
    return this.state.pads[pin].level;
  }

  /** What the outside applies, whether or not the chip overrides it. */
  input(pin: number): Level {
    return this.state.pads[pin].input;
  }

  listen(pin: number, changed: Listener): void {
    this.listeners[pin].push(changed);
  }

  claim(pin: number, drive: OutputLevel, cycle: number): void {
    this.state.pads[pin].claim = drive;
    this.settle(pin, cycle);
  }

  claimAnalog(pin: number, cycle: number): void {
    this.state.analog |= 1 << pin;
    this.claim(pin, FLOATING, cycle);
  }

  release(pin: number, cycle: number): void {
    if (pin < 32) this.state.analog &= ~(1 << pin);
    this.state.pads[pin].claim = UNCLAIMED;
    this.settle(pin, cycle);
  }

  sample(pin: number, cycle: number): number {
    return this.link.volts(pin, cycle) / this.reference;
  }

  setInput(pin: number, level: Level, cycle: number): void {
    this.state.pads[pin].input = level;
    this.settle(pin, cycle);
  }

  setPort(pin: number, drive: OutputLevel, cycle: number): void {
    this.state.pads[pin].port = drive;
    this.settle(pin, cycle);
  }

  private settle(pin: number, cycle: number): void {
    const pad = this.state.pads[pin];
    const drive = pad.claim === UNCLAIMED ? pad.port : pad.claim;
    const level = drive === FLOATING ? pad.input : drive;
    if (drive !== pad.drive) {
      pad.drive = drive;
      this.link.drive(pin, drive, cycle);
    }
    if (level === pad.level) return;
    pad.level = level;
    const listeners = this.listeners[pin];
    for (let i = 0; i < listeners.length; i++) listeners[i](level, cycle);
  }
}
