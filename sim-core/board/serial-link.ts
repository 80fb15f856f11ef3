import type { Controller, SerialFormat } from '../mcu/controller.ts';
import type { RunEvent } from '../base/run-event.ts';
import type { BoardSettings } from '../scenario/scenario.ts';
import { Terminal } from './terminal.ts';
import { findPin } from './wiring.ts';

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
