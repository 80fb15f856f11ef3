import * as z from 'zod/mini';
import { InputError } from '../base/input-error.ts';
import { didYouMean } from '../base/suggest.ts';
import type { Dimension } from '../base/units/quantity.ts';
import type { RawValue } from '../base/units/unit.ts';
import type { Scenario } from './scenario.ts';
import { BOARD_FIELDS } from './schema/board.ts';
import { LOAD_FIELDS } from './schema/load.ts';
import type { Qualified } from './schema/motor-constants.ts';
import { MOTOR_FIELDS } from './schema/motor.ts';
import { INVERTER_FIELDS, SUPPLY_FIELDS } from './schema/power.ts';
import { type Field, NOTES, type Shape } from './schema/structure.ts';

const SECTIONS: Record<string, Shape> = {
  motor: MOTOR_FIELDS,
  supply: SUPPLY_FIELDS,
  inverter: INVERTER_FIELDS,
  load: LOAD_FIELDS,
  board: { vdd: BOARD_FIELDS.vdd },
};

/** Keys that hold for a whole run, and what an event can set in their place. The loader turns kt and kv into ke. */
const FIXED: Record<string, string> = {
  'motor.kt': 'motor.ke',
  'motor.kv': 'motor.ke',
  'motor.fluxLinkage': 'motor.ke',
  'motor.phaseResistance': 'motor.resistance',
  'motor.phaseInductance': 'motor.inductance',
  'motor.noLoadCurrent': 'motor.friction',
  'motor.referenceTemperature': 'the resistance',
  'supply.frequency': 'it for the whole run',
};

const FIELDS = new Map<string, Field>();

/** What a `set` event can change during a run, other than `fw.` and `pin.`. */
export const SETTABLE: Record<string, { dimension: Dimension | 'boolean' }> = {};

for (const [section, shape] of Object.entries(SECTIONS)) {
  for (const [key, field] of Object.entries(shape)) {
    const wrapped = field instanceof z.ZodMiniOptional || field instanceof z.ZodMiniPrefault;
    const dimension = NOTES.get(wrapped ? field.def.innerType : field)?.dimension;
    if (!dimension) continue;
    FIELDS.set(`${section}.${key}`, field);
    if (!Object.hasOwn(FIXED, `${section}.${key}`)) SETTABLE[`${section}.${key}`] = { dimension };
  }
}

function notSettable(path: string): InputError {
  const suggestion = didYouMean(path, FIELDS.keys());
  const hint = /^\w+$/.test(path)
    ? ` A firmware variable is written fw.${path}, and a pin pin.${path}.`
    : ' An event can set fw.NAME, pin.NAME, board.vdd, and the physical values of motor, supply, inverter and load.';
  return new InputError(`"${path}" cannot be set during a run.${suggestion || hint}`);
}

/** Why a path that the schema knows cannot be set during this scenario's run, if it cannot. */
export function whyNotSettable(
  { motor, supply }: Pick<Scenario, 'motor' | 'supply'>,
  path: string,
): string | undefined {
  if (Object.hasOwn(FIXED, path)) return `"${path}" cannot be set during a run. Set ${FIXED[path]}.`;
  const [section, key] = path.split('.');
  const refusal = (reason: string): string => `"${path}" cannot be set: ${reason}.`;
  if (section === 'supply') {
    if (supply.type === 'mains' && (key === 'absorbs' || key === 'currentLimit'))
      return refusal('the supply is the mains');
    const isAbsent = (key === 'diodeDrop' || key === 'prechargeResistance') && supply[key] === undefined;
    return isAbsent ? refusal('this supply has none') : undefined;
  }
  if (section !== 'motor') return undefined;
  if (motor.type === 'induction') return key in motor ? undefined : refusal('this is an induction motor');
  if (motor.fluxMap && ['inductance', 'ld', 'lq', 'ke'].includes(key))
    return refusal('the flux map gives it');
  if (motor.ld !== undefined && key === 'inductance') return refusal('this motor has ld and lq in its place');
  return (motor as object as Record<string, unknown>)[key] === undefined
    ? refusal('the motor was not given one')
    : undefined;
}

/** As the file's own key would read it. */
export function readSetting(path: string, value: RawValue): number | boolean | Qualified {
  const field = FIELDS.get(path);
  if (!field) throw notSettable(path);
  const result = field.safeParse(value);
  if (!result.success) throw new InputError(result.error.issues[0].message);
  return (result.data ?? NaN) as number | boolean | Qualified;
}

/** The value in SI, within its range. `load.speed: free` gives NaN. */
export function parseSetting(path: string, value: RawValue): number | boolean {
  const setting = readSetting(path, value);
  if (typeof setting === 'object') throw new InputError(`Write "${value}" as a peak value, with a plain V.`);
  return setting;
}
