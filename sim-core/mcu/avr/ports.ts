import type { AVRIOPort, CPU } from 'avr8js';
import { type Savable, Stateful } from '../../base/state.ts';
import { FLOATING, type OutputLevel, type Level, type Outside, type PinInfo } from '../controller.ts';
import { aroundWrite, fieldsOf, type Avr8js } from './avr8js.ts';

/** Each pin's other names. With a crystal and a reset pin, PB6, PB7 and PC6 are not ports. */
const FUNCTIONS = {
  B: ['', 'OC1A', 'OC1B', 'OC2A', '', ''],
  C: ['ADC0', 'ADC1', 'ADC2', 'ADC3', 'ADC4', 'ADC5'],
  D: ['', '', 'INT0', 'OC2B INT1', 'T0', 'OC0B T1', 'OC0A', ''],
};

const PORT_PINS = Object.entries(FUNCTIONS).flatMap(([letter, functions], port) =>
  functions.map((names, bit) => ({
    port,
    bit,
    name: `P${letter}${bit}`,
    aliases: names ? names.split(' ') : [],
  })),
);

export const PINS: readonly PinInfo[] = [
  ...PORT_PINS.map(({ name, aliases }) => ({
    name,
    aliases,
    input: true,
    output: true,
    analog: name.startsWith('PC'),
  })),
  { name: 'ADC6', input: true, output: false, analog: true },
  { name: 'ADC7', input: true, output: false, analog: true },
  // INT0 again. A board that uses this name says that INT0's handler is the drive's protection.
  { name: 'FAULT', input: true, output: false },
];

export const pinNumber = (name: string): number =>
  PINS.findIndex((pin) => pin.name === name || pin.aliases?.includes(name));

export const FAULT = pinNumber('FAULT');
const INT0 = pinNumber('INT0');

/** What avr8js keeps private. */
interface PortInternals {
  externalInts: ({ constant?: boolean } | null)[];
  PCINT: Parameters<CPU['updateInterruptEnable']>[0];
}
const internals = (port: AVRIOPort): PortInternals => port as unknown as PortInternals;

/** Ports B, C and D. Levels cross between them and the outside only on a clock cycle. */
export class Ports extends Stateful {
  private readonly ports: AVRIOPort[];
  protected readonly state = {
    inputs: PINS.map((): Level => 0),
    drives: PORT_PINS.map((): OutputLevel => FLOATING),
    parts: [] as Savable[],
  };
  private inputsChanged = false;
  /** One bit for each port. */
  private outputsChanged = 0;

  constructor(
    private readonly avr8js: Avr8js,
    cpu: CPU,
  ) {
    super();
    const configs = [avr8js.portBConfig, avr8js.portCConfig, avr8js.portDConfig];
    this.ports = configs.map((config) => new avr8js.AVRIOPort(cpu, config));
    const interrupts = this.ports.flatMap((port) =>
      internals(port).externalInts.flatMap((each) => each ?? []),
    );
    // avr8js adds this field only at the pin's first edge, and a restore could not take it away again.
    for (const interrupt of interrupts) interrupt.constant = false;
    this.state.parts = [...this.ports, ...interrupts].map(fieldsOf);
    this.ports.forEach((port, index) => port.addListener(() => (this.outputsChanged |= 1 << index)));
    // avr8js takes the pin-change enables from a write to a mask register, and not from one to PCICR.
    for (const { PCMSK } of [avr8js.PCINT0, avr8js.PCINT1, avr8js.PCINT2])
      cpu.writeHooks[PCMSK] = () => false;
    aroundWrite(cpu, avr8js.PCINT0.PCICR, (value, write) => {
      write(value);
      for (const port of this.ports) cpu.updateInterruptEnable(internals(port).PCINT, value);
    });
  }

  setInput(pin: number, level: Level): void {
    this.state.inputs[pin] = level;
    this.inputsChanged = true;
  }

  takeInputs(): void {
    if (!this.inputsChanged) return;
    this.inputsChanged = false;
    const { inputs } = this.state;
    for (let pin = 0; pin < PORT_PINS.length; pin++) {
      const { port, bit } = PORT_PINS[pin];
      this.ports[port].setPin(bit, inputs[pin] === 1 || (pin === INT0 && inputs[FAULT] === 1));
    }
  }

  /** Returns true if a pin changed. A pull-up is too weak to count as driving. */
  giveOutputs(outside: Outside, time: number): boolean {
    if (this.outputsChanged === 0) return false;
    const { Low, High } = this.avr8js.PinState;
    let changed = false;
    for (let pin = 0; pin < PORT_PINS.length; pin++) {
      const { port, bit } = PORT_PINS[pin];
      if (((this.outputsChanged >> port) & 1) === 0) continue;
      const state = this.ports[port].pinState(bit);
      const drive = state === High ? 1 : state === Low ? 0 : FLOATING;
      if (drive === this.state.drives[pin]) continue;
      this.state.drives[pin] = drive;
      outside.drive(pin, drive, time);
      changed = true;
    }
    this.outputsChanged = 0;
    return changed;
  }

  allFloating(): boolean {
    return this.state.drives.every((drive) => drive === FLOATING);
  }
}
