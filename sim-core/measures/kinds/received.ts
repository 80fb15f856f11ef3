import { not } from '../expression/logic.ts';
import type { Measure } from '../measure.ts';
import { trackAbsence } from './always.ts';

/** True if the terminal received this text from the firmware. */
export const received: Measure = {
  parameters: '"text"',
  create(call) {
    const text = call.text();
    return not(trackAbsence(call, { name: text, events: 'serial', text }, 'received', 'never received'));
  },
};
