import { InputError } from '../base/input-error.ts';
import { formatQuantity } from '../base/units/quantity.ts';
import type { ScenarioEvent, Fault } from './scenario.ts';
import { untimedEvent } from './schema/event.ts';
import { treeOf } from './tree.ts';
import { validate } from './validate.ts';
import { FAULT_KINDS } from './fault-kinds.ts';

/** Reads an event that is written as in a scenario, but may lack a time. Its errors have no place. */
export function parseEvent(written: Record<string, unknown>): ScenarioEvent {
  try {
    return validate(untimedEvent, treeOf(written, { file: '' }));
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason) : error;
  }
}

/** For the event list: `short: between a and b, resistance 200 mohm`. */
export function describeFault(fault: Fault): string {
  const values: Record<string, unknown> = fault;
  const parts = Object.entries(FAULT_KINDS[fault.fault].parameters).flatMap(([key, parameter]) => {
    const value = values[key];
    if (value === undefined) return [];
    if (parameter.type === 'quantity')
      return [`${key} ${formatQuantity(Number(value), parameter.dimension)}`];
    return [`${key} ${[value].flat().join(' and ')}`];
  });
  return parts.length > 0 ? `${fault.fault}: ${parts.join(', ')}` : fault.fault;
}
