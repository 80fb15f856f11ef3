import { FLOATING, type OutputLevel, type Level } from '../../controller.ts';
import { PINS } from '../device/pinout.ts';
import type { Pins } from '../parts/module.ts';
import type { OutsideLink } from './outside-link.ts';

const UNCLAIMED = 3;

type Listener = (level: Level, cycle: number) => void;

interface PadState {
  /** What the outside applies, what the port wants, and what a module that has taken the pin wants. */
  input: Level;
  port: OutputLevel;
  claim: OutputLevel | typeof UNCLAIMED;
  /** The outcome. */
  drive: OutputLevel;
  level: Level;
}

export interface PadsState {
  /** One number for each pin, with two bits for each member of PadState. */
  pads: number[];
  analog: number;
}

/** Settles who drives each pin, and tells the outside and the listening modules of changes. */
export class Pads implements Pins {
  /** One bit for each pin that the converter has taken. All such pins are among the first 32. */
  analog = 0;
  private readonly pads = PINS.map((): PadState => ({
    input: 0,
    port: FLOATING,
    claim: UNCLAIMED,
    drive: FLOATING,
    level: 0,
  }));
  private readonly listeners = PINS.map((): Listener[] => []);

  constructor(
    private readonly link: OutsideLink,
    private readonly reference: number,
  ) {}

  level(pin: number): Level {
    return this.pads[pin].level;
  }

  /** What the outside applies, whether or not the chip overrides it. */
  input(pin: number): Level {
    return this.pads[pin].input;
  }

  listen(pin: number, changed: Listener): void {
    this.listeners[pin].push(changed);
  }

  claim(pin: number, drive: OutputLevel, cycle: number): void {
    this.pads[pin].claim = drive;
    this.settle(pin, cycle);
  }

  claimAnalog(pin: number, cycle: number): void {
    this.analog |= 1 << pin;
    this.claim(pin, FLOATING, cycle);
  }

  release(pin: number, cycle: number): void {
    if (pin < 32) this.analog &= ~(1 << pin);
    this.pads[pin].claim = UNCLAIMED;
    this.settle(pin, cycle);
  }

  sample(pin: number, cycle: number): number {
    return this.link.volts(pin, cycle) / this.reference;
  }

  setInput(pin: number, level: Level, cycle: number): void {
    this.pads[pin].input = level;
    this.settle(pin, cycle);
  }

  setPort(pin: number, drive: OutputLevel, cycle: number): void {
    this.pads[pin].port = drive;
    this.settle(pin, cycle);
  }

  save(): PadsState {
    const pads = this.pads.map(
      ({ input, port, claim, drive, level }) =>
        input | (port << 2) | (claim << 4) | (drive << 6) | (level << 8),
    );
    return { pads, analog: this.analog };
  }

  restore({ pads, analog }: PadsState): void {
    this.analog = analog;
    pads.forEach((packed, pin) => {
      const [input, port, claim, drive, level] = [0, 2, 4, 6, 8].map((shift) => (packed >> shift) & 3);
      Object.assign(this.pads[pin], { input, port, claim, drive, level });
    });
  }

  private settle(pin: number, cycle: number): void {
    const pad = this.pads[pin];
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
