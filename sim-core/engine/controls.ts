import { signalNumber } from '../board/waveforms.ts';
import { findPin } from '../board/wiring.ts';
import type { Controller } from '../mcu/controller.ts';
import { parseScalarValue, readScalar, scalarWrite } from '../firmware/variables.ts';
import { InputError } from '../base/input-error.ts';
import type { RawValue } from '../base/units/unit.ts';
import { parseSetting, SETTABLE, whyNotSettable } from '../scenario/settings.ts';
import { parseQuantity } from '../base/units/quantity.ts';
import { reachVariable } from './firmware-access.ts';
import type { Overrides } from './overrides.ts';
import type { SignalOrigins } from './signal-catalogue.ts';

/** Something that a `set` event can change. Values are numbers, and NaN lets go of it. */
export interface Control {
  /** The same for all the names of one thing. */
  key: string;
  /** `line`: the plant follows a true straight line. `steps`: a ramp is a fine staircase. */
  ramp: 'line' | 'steps' | 'none';
  parse(value: RawValue): number;
  /** What undoing an event goes back to. */
  standing(time: number): number;
  /** Where a ramp starts from. */
  actual(time: number): number;
  write(value: number, time: number, slope: number): void;
}

export interface Controllable extends SignalOrigins {
  overrides: Overrides;
}

const STRAIGHT_LINES = ['load.torque', 'load.speed', 'supply.voltage'];

/** Throws an InputError if the path cannot be set. */
export function findControl(parts: Controllable, path: string): Control {
  if (path.startsWith('fw.')) return variableControl(parts, path);
  if (path.startsWith('pin.')) return pinControl(parts, path.slice(4));
  return settingControl(parts, path);
}

function variableControl({ scenario, controller }: Controllable, path: string): Control {
  const { scalar, memory } = reachVariable(scenario, controller, path.slice(3));
  // An event may come before C start-up, or at the same instant as another one whose write has yet to land.
  const read = (): number => readScalar(scalar, memory.expected ? { peek: memory.expected() } : memory);
  return {
    key: `fw.${scalar.address}.${scalar.type.bits?.shift ?? 0}`,
    ramp: 'steps',
    parse: (value) => parseScalarValue(scalar, value),
    standing: read,
    actual: read,
    write: (value) => memory.write(scalarWrite(scalar, value)),
  };
}

function pinControl({ scenario, controller, board, overrides }: Controllable, name: string): Control {
  const pin = findPin(controller.pins, name);
  if (!controller.pins[pin].input) throw new InputError(`${name} is an output only, so it cannot be set.`);
  const key = `pin.${pin}`;
  return {
    key,
    ramp: 'steps',
    parse(value) {
      if (value === 'free') return NaN;
      if (/^(1|true|high)$/.test(String(value))) return scenario.board.vdd;
      if (/^(0|false|low)$/.test(String(value))) return 0;
      if (/^[\d.,+-]+$/.test(String(value))) {
        throw new InputError(
          `A pin takes 0, 1, a voltage with its unit such as "2.5 V", or free; not ${value}.`,
        );
      }
      return parseQuantity(String(value), 'voltage');
    },
    standing: (time) => overrides.value(key, time),
    actual: (time) => board.voltage(pin, time),
    write: (value, time) => overrides.set(key, value, time),
  };
}

function settingControl({ scenario, controller, waveforms, overrides }: Controllable, path: string): Control {
  if (path === 'board.vdd') requireSupply(controller);
  const standing = (time: number): number => overrides.value(path, time);
  return {
    key: path,
    ramp: STRAIGHT_LINES.includes(path) ? 'line' : SETTABLE[path]?.dimension === 'boolean' ? 'none' : 'steps',
    parse(value) {
      const parsed = Number(parseSetting(path, value));
      const refusal = whyNotSettable(scenario, path);
      if (refusal) throw new InputError(refusal);
      return parsed;
    },
    standing,
    actual: path === 'load.speed' ? (time) => waveforms.valueAt(signalNumber('speed'), time) : standing,
    write: (value, time, slope) => overrides.set(path, value, time, slope),
  };
}

export function requireSupply(controller: Controller): void {
  if (!controller.setSupply) throw new InputError("This controller's own supply is not modelled.");
}
