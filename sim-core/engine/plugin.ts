import type { LoadModel } from '../../plant-models/parameters.ts';
import type { Controller, ControllerFactory } from '../mcu/controller.ts';
import { atPlace, InputError } from '../base/input-error.ts';
import { placeOf, type Scenario } from '../scenario/scenario.ts';
import type { RawValue } from '../base/units/unit.ts';
import { didYouMean } from '../base/suggest.ts';
import { isPromise, wrongReturn } from '../base/user-function.ts';

/** A user's own parts. A scenario can name them, but only the API and `--plugin` can load them. */
export interface Plugin {
  /** By `load.model.name`. Each gets `load.model.parameters` as they were written. */
  loads?: Record<string, (parameters: Record<string, RawValue>) => LoadModel>;
  /** By `board.mcu`. */
  controllers?: Record<string, ControllerFactory>;
}

const PARTS = ['loads', 'controllers'];

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

function isPlugin(value: unknown): value is Plugin {
  if (!isObject(value)) return false;
  const parts = Object.entries(value);
  const holdsFunctions = (part: unknown): boolean =>
    isObject(part) && Object.values(part).every((each) => typeof each === 'function');
  return parts.length > 0 && parts.every(([key, part]) => PARTS.includes(key) && holdsFunctions(part));
}

/** The plugin that a module exports. `hint` follows the cause if the module does not load. */
export async function pluginIn(
  module: Promise<{ default?: unknown }>,
  file: string,
  hint: string,
): Promise<Plugin> {
  const loaded = await module.catch((error: unknown) => {
    const cause = error instanceof Error ? error.message : String(error);
    throw new InputError(`This plugin did not load: ${cause}.${hint}`, { file });
  });
  if (isPlugin(loaded.default)) return loaded.default;
  throw new InputError(
    "A plugin's default export is an object with `loads` or `controllers`, each holding functions.",
    { file },
  );
}

export function findLoadModel(scenario: Scenario, plugins: readonly Plugin[]): LoadModel | undefined {
  const { model } = scenario.load;
  if (!model) return undefined;
  const loads = new Map(plugins.flatMap((plugin) => Object.entries(plugin.loads ?? {})));
  const place = placeOf(scenario, 'load.model');
  const create = loads.get(model.name);
  if (!create) {
    const hint = didYouMean(model.name, loads.keys()) || ' Give the file that defines it with --plugin.';
    throw new InputError(`No plugin provides the load model "${model.name}".${hint}`, place);
  }
  const who = `The load model "${model.name}"`;
  const torque = atPlace(place, () => {
    if (typeof create !== 'function') throw new InputError(`${who} is not a function.`);
    const made = create(model.parameters);
    if (typeof made !== 'function') throw wrongReturn(who, made, 'a function of time, speed and shaft angle');
    return made;
  });
  return (time, speed, shaftAngle) => {
    const value = torque(time, speed, shaftAngle);
    if (Number.isFinite(value)) return value;
    if (typeof value === 'number')
      throw new InputError(`${who} gave ${value} for a torque, at ${time} s.`, place);
    throw new InputError(wrongReturn(who, value, 'a torque in N*m, as a number', time).reason, place);
  };
}

/** A factory from a user's JavaScript has met no type checker. */
export function checkedFactory(create: ControllerFactory): ControllerFactory {
  if (typeof create !== 'function') {
    throw new InputError(
      'A controller is given as a function that makes it. For a control law, use functionController(law).',
    );
  }
  return (outside, setup) => {
    const made: Controller | undefined = create(outside, setup);
    if (typeof made !== 'object' || made === null || isPromise(made))
      throw wrongReturn("The controller's factory", made, 'a controller');
    if (!Array.isArray(made.pins) || typeof made.runUntil !== 'function')
      throw new InputError('A controller needs a list `pins` and a method `runUntil`.');
    return made;
  };
}
