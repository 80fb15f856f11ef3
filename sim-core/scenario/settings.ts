import * as z from 'zod/mini';
import { InputError } from '../base/input-error.ts';
import { didYouMean } from '../base/suggest.ts';
import type { Dimension } from '../base/units/quantity.ts';
import type { RawValue } from '../base/units/unit.ts';
import { BOARD_FIELDS } from './schema/board.ts';
import { LOAD_FIELDS } from './schema/load.ts';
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

const FIELDS = new Map<string, Field>();

/** What a `set` event can change during a run, other than `fw.` and `pin.`. */
export const SETTABLE: Record<string, { dimension: Dimension | 'boolean' }> = {};

for (const [section, shape] of Object.entries(SECTIONS)) {
  for (const [key, field] of Object.entries(shape)) {
    const wrapped = field instanceof z.ZodMiniOptional || field instanceof z.ZodMiniPrefault;
    const dimension = NOTES.get(wrapped ? field.def.innerType : field)?.dimension;
    if (!dimension) continue;
    FIELDS.set(`${section}.${key}`, field);
    // The loader turns these two into ke.
    if (key !== 'kt' && key !== 'kv') SETTABLE[`${section}.${key}`] = { dimension };
  }
}

function notSettable(path: string): InputError {
  const suggestion = didYouMean(path, FIELDS.keys());
  const hint = /^\w+$/.test(path)
    ? ` A firmware variable is written fw.${path}, and a pin pin.${path}.`
    : ' An event can set fw.NAME, pin.NAME, board.vdd, and the physical values of motor, supply, inverter and load.';
  return new InputError(`"${path}" cannot be set during a run.${suggestion || hint}`);
}

/** The value in SI, within its range. `load.speed: free` gives NaN. */
export function parseSetting(path: string, value: RawValue): number | boolean {
  const field = FIELDS.get(path);
  if (!field) throw notSettable(path);
  const result = field.safeParse(value);
  if (!result.success) throw new InputError(result.error.issues[0].message);
  return (result.data ?? NaN) as number | boolean;
}
