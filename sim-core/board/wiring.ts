import { GATES } from '../../plant-models/parameters.ts';
import { ANALOG_SIGNALS, SENSORS } from '../../plant-models/signals.ts';
import type { PinInfo } from '../mcu/controller.ts';
import { atPlace, InputError, type Place } from '../base/input-error.ts';
import type { Wire, Scenario } from '../scenario/scenario.ts';
import { didYouMean } from '../base/suggest.ts';

export const pinNames = (pin: PinInfo): string[] => [pin.name, ...(pin.aliases ?? [])];

/** A pin by any of its names, in any letter case. */
export function findPin(pins: readonly PinInfo[], name: string): number {
  const wanted = name.toLowerCase();
  const pin = pins.findIndex((info) => pinNames(info).some((each) => each.toLowerCase() === wanted));
  if (pin >= 0) return pin;
  throw new InputError(`The controller has no pin "${name}".${didYouMean(name, pins.flatMap(pinNames))}`);
}

/** A pin's wire, with the name that the board calls the pin by. */
export interface Connection {
  name: string;
  wire: Wire;
}

/**
 * Whether this name of a pin stands for its voltage, not its level. Firmware may use a pin as a port even though
 * the board wires it as ATD0, so the port's name gives a voltage only if the board uses that name for one.
 */
export function meansVoltage(name: string, pin: PinInfo, connection: Connection | undefined): boolean {
  const isPortName = (each: string): boolean => each.toLowerCase() === pin.name.toLowerCase();
  if (!connection) return pin.analog === true && !isPortName(name);
  const isAnalog = 'sense' in connection.wire || 'voltage' in connection.wire;
  return isAnalog && (!isPortName(name) || isPortName(connection.name));
}

/** By pin number. A board may rewire a pin of the one that it extends, under any of the pin's names. */
export function connect(
  pins: readonly PinInfo[],
  wires: Readonly<Record<string, Wire>>,
  placeOf: (name: string) => Place,
): (Connection | undefined)[] {
  const connections: (Connection | undefined)[] = pins.map(() => undefined);
  for (const [name, wire] of Object.entries(wires)) {
    const place = placeOf(name);
    const pin = atPlace(place, () => findPin(pins, name));
    const earlier = connections[pin]?.name;
    if (earlier !== undefined && placeOf(earlier).file === place.file) {
      throw new InputError(`${name} and ${earlier} are the same pin, and it is wired twice.`, place);
    }
    connections[pin] = { name, wire };
  }
  // In the order written, so that of two that clash, the inherited one is not blamed.
  const gates = new Map<string, string>();
  for (const [name, wire] of Object.entries(wires)) {
    const pin = findPin(pins, name);
    if (connections[pin]?.name === name)
      atPlace(placeOf(name), () => check({ name, wire }, pin, pins, gates));
  }
  return connections;
}

/** `gates` gathers the pin that drives each. */
function check(
  { name, wire }: Connection,
  pin: number,
  pins: readonly PinInfo[],
  gates: Map<string, string>,
): void {
  if ('gate' in wire) {
    if (!pins[pin].output) throw new InputError(`${name} is an input only, so it cannot drive a gate.`);
    const first = gates.get(wire.gate);
    if (first) {
      throw new InputError(
        `${first} already drives the gate ${wire.gate}. If it is inherited, free it with "${first}: none".`,
      );
    }
    gates.set(wire.gate, name);
    return;
  }
  if (!pins[pin].input) throw new InputError(`${name} is an output only, so nothing can be fed into it.`);
  if ('sense' in wire && !pins[pin].analog) {
    throw new InputError(`${name} is not an ADC input. For a digital input, use "compare".`);
  }
  if ('select' in wire) for (const select of wire.select) findPin(pins, select);
  if ('follow' in wire && findPin(pins, wire.follow) === pin) {
    throw new InputError(`${name} cannot follow itself.`);
  }
}

/** For a controller that has no board: each pin is named after the signal that it carries. */
export function directWires(pins: readonly PinInfo[]): Record<string, Wire> {
  const wires: Record<string, Wire> = {};
  for (const { name } of pins) {
    const gate = GATES.find((each) => each === name);
    const sensor = SENSORS.find((each) => each === name);
    const sense = ANALOG_SIGNALS.find((each) => each === name);
    if (gate) wires[name] = { gate, activeLow: false };
    if (sensor) wires[name] = { sensor, activeLow: false };
    if (sense) wires[name] = { sense, gain: 1, offset: 0, filter: 0, noise: 0 };
  }
  return wires;
}

/** Whether two pins switch the two sides of one leg, through drivers that add no dead time of their own. */
export function needsDeadTime({ board, inverter }: Scenario, pin: string, other: string): boolean {
  const legOf = (name: string): string | undefined => {
    const wire = Object.entries(board.pins).findLast(
      ([each]) => each.toUpperCase() === name.toUpperCase(),
    )?.[1];
    return wire && 'gate' in wire ? /^([abc])[hl]$/.exec(wire.gate)?.[1] : undefined;
  };
  const leg = legOf(pin);
  return leg !== undefined && leg === legOf(other) && inverter.turnOnDelay <= inverter.turnOffDelay;
}
