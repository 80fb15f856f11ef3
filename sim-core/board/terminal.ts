import type { Controller, Level, SerialFormat } from '../mcu/controller.ts';
import type { RunEvent } from '../base/run-event.ts';
import { Stateful } from '../base/state.ts';
import type { BoardSettings } from '../scenario/scenario.ts';
import { findPin } from './wiring.ts';

export interface TerminalLine {
  /** It sends and listens on one wire, which either end pulls low. */
  oneWire: boolean;
  /** A break reads as a byte of 0, and is otherwise dropped. */
  readsBreaks: boolean;
  /** Undefined while there is no telling the baud rate. */
  format(): SerialFormat | undefined;
  report(event: RunEvent): void;
}

interface Frame {
  start: number;
  format: SerialFormat;
  /** Start bit first. */
  bits: Level[];
}

function frameBits(value: number, { dataBits, parity }: SerialFormat): Level[] {
  const data = Array.from({ length: dataBits }, (_, bit) => ((value >> bit) & 1) as Level);
  const ones = data.filter(Boolean).length + (parity === 'odd' ? 1 : 0);
  return [0, ...data, ...(parity === 'none' ? [] : [(ones & 1) as Level]), 1];
}

const frameLength = ({ dataBits, parity }: SerialFormat): number => dataBits + (parity === 'none' ? 2 : 3);

/** The far end of the serial line, at true bit timing. */
export class Terminal extends Stateful {
  /** When `dispatch` has something to do. */
  due = Infinity;
  protected readonly state = {
    level: undefined as Level | undefined,
    queue: [] as readonly number[],
    sent: 0,
    outgoing: undefined as Frame | undefined,
    bit: 0,
    sendDue: Infinity,
    incoming: undefined as Frame | undefined,
    /** What the controller puts on the line, and what the line then carries. */
    driven: 1 as Level,
    heard: 1 as Level,
    warned: new Set<string>(),
  };

  /** One that is not `plugged` in leaves its pin alone until it first has something to send. */
  constructor(
    private readonly line: TerminalLine,
    plugged: boolean,
  ) {
    super();
    if (plugged) this.state.level = 1;
  }

  /** What it puts on the controller's receive pin. */
  get level(): Level | undefined {
    return this.state.level;
  }

  send(bytes: readonly number[], time: number): void {
    const { state } = this;
    state.queue = Object.freeze(state.queue.slice(state.sent).concat(bytes));
    state.sent = 0;
    if (state.sendDue === Infinity) state.sendDue = time;
    this.schedule();
  }

  /** The controller's transmit pin changed. */
  hear(level: Level, time: number): void {
    this.state.driven = level;
    this.listen(time);
    this.schedule();
  }

  dispatch(): void {
    if (this.due === this.state.sendDue) this.sendBit(this.due);
    else if (this.state.incoming) this.sampleBit(this.state.incoming, this.due);
    this.schedule();
  }

  override restore(saved: unknown): void {
    super.restore(saved);
    this.schedule();
  }

  private schedule(): void {
    const { incoming, sendDue } = this.state;
    const sample = incoming
      ? incoming.start + (incoming.bits.length + 0.5) * incoming.format.bitTime
      : Infinity;
    this.due = Math.min(sendDue, sample);
  }

  private listen(time: number): void {
    const { state, line } = this;
    const level = line.oneWire && state.level === 0 ? 0 : state.driven;
    const format = !state.incoming && level < state.heard ? line.format() : undefined;
    if (format) state.incoming = { start: time, format, bits: [] };
    state.heard = level;
  }

  private sendBit(time: number): void {
    const { state } = this;
    if (!state.outgoing || state.bit === state.outgoing.bits.length) {
      state.outgoing = this.nextFrame(time);
      state.bit = 0;
    }
    const frame = state.outgoing;
    if (frame) state.level = frame.bits[state.bit++];
    state.sendDue = frame ? frame.start + state.bit * frame.format.bitTime : Infinity;
    this.listen(time);
  }

  private nextFrame(start: number): Frame | undefined {
    const { state } = this;
    if (state.sent === state.queue.length) return undefined;
    const format = this.line.format();
    if (!format) {
      state.sent = state.queue.length;
      this.warn(
        'serial-port-off',
        "Bytes were sent while the firmware's serial port was off, and are lost.",
        start,
      );
      return undefined;
    }
    // A receiver needs to see the line idle before a start bit.
    const bits: Level[] = state.level === undefined ? [1] : frameBits(state.queue[state.sent++], format);
    return { start, format, bits };
  }

  private sampleBit({ bits, format }: Frame, time: number): void {
    bits.push(this.state.heard);
    const falseStart = bits[0] === 1;
    if (!falseStart && bits.length < frameLength(format)) return;
    this.state.incoming = undefined;
    if (falseStart) return;
    // A frame of zeros without a stop bit is a break.
    if (!bits.includes(1)) {
      if (this.line.readsBreaks)
        this.line.report({ time, kind: 'serial', code: 'break', message: '\0', value: 0 });
      return;
    }
    const word = bits.slice(1, 1 + format.dataBits).reduceRight<number>((high, bit) => 2 * high + bit, 0);
    if (frameBits(word, format).some((bit, i) => bit !== bits[i])) {
      this.warn(
        'serial-frame',
        'The terminal got a wrong stop or parity bit. Do baud rate and format match?',
        time,
      );
    }
    const value = word & 0xff;
    this.line.report({ time, kind: 'serial', message: String.fromCharCode(value), value });
  }

  private warn(code: string, message: string, time: number): void {
    if (this.state.warned.has(code)) return;
    this.state.warned.add(code);
    this.line.report({ time, kind: 'warning', code, message });
  }
}

/** The terminal, and the controller's pins that it is wired to. */
export interface SerialLink {
  terminal: Terminal;
  receivePin: number;
  transmitPin: number;
}

/** What the board's settings leave out follows the firmware. Undefined if that leaves the pins unknown. */
export function linkTerminal(
  controller: Controller,
  settings: BoardSettings['serial'],
  report: (event: RunEvent) => void,
): SerialLink | undefined {
  const { pins, serial } = controller;
  const { send, receive, baud, dataBits, parity, breaks } = settings ?? {};
  const receivePin = send === undefined ? serial?.receivePin : findPin(pins, send);
  const transmitPin = receive === undefined ? serial?.transmitPin : findPin(pins, receive);
  if (receivePin === undefined || transmitPin === undefined) return undefined;

  const format = (): SerialFormat | undefined => {
    const own = serial?.format();
    const bitTime = baud === undefined ? own?.bitTime : 1 / baud;
    if (bitTime === undefined) return undefined;
    return { bitTime, dataBits: dataBits ?? own?.dataBits ?? 8, parity: parity ?? own?.parity ?? 'none' };
  };
  const oneWire = receivePin === transmitPin;
  const readsBreaks = breaks === undefined ? oneWire : breaks === 'zero';
  const terminal = new Terminal({ oneWire, readsBreaks, format, report }, settings !== undefined);
  return { terminal, receivePin, transmitPin };
}
