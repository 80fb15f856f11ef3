import { InputError } from '../base/input-error.ts';
import type { ScenarioEvent } from './scenario.ts';
import { untimedEvent } from './schema/event.ts';
import { treeOf } from './tree.ts';
import { validate } from './validate.ts';

export { FAULT_KINDS, type FaultKind, type FaultParameter } from './fault-kinds.ts';

/** Reads an event that is written as in a scenario, but may lack a time. Its errors have no place. */
export function parseEvent(written: Record<string, unknown>): ScenarioEvent {
  try {
    return validate(untimedEvent, treeOf(written, { file: '' }));
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason) : error;
  }
}
