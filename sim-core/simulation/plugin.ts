import type { LoadModel } from '../../plant-models/parameters.ts';
import type { ControllerFactory } from '../controller/controller.ts';
import { atPlace, InputError } from '../input-error.ts';
import { placeOf, type RawValue, type Scenario } from '../scenario/scenario.ts';
import { didYouMean } from '../suggest.ts';

/** A user's own parts. A scenario can name them, but only the API and `--plugin` can load them. */
export interface Plugin {
  /** By `load.model.name`. Each gets `load.model.parameters` as they were written. */
  loads?: Record<string, (parameters: Record<string, RawValue>) => LoadModel>;
  /** By `board.mcu`. */
  controllers?: Record<string, ControllerFactory>;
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
  const torque = atPlace(place, () => create(model.parameters));
  return (time, speed, shaftAngle) => {
    const value = torque(time, speed, shaftAngle);
    if (Number.isFinite(value)) return value;
    throw new InputError(`The load model "${model.name}" gave ${value} for a torque, at ${time} s.`, place);
  };
}
