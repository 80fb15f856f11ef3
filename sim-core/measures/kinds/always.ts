import { PLAIN } from '../expression/term-unit.ts';
import { not } from '../expression/logic.ts';
import type { Scalar } from '../expression/term.ts';
import type { Call, Measure, Occurrence } from '../call.ts';
import { listen } from './occurrences.ts';

/** True if it does not happen. The remarks are for when it does, and when it does not. */
function trackAbsence(call: Call, occurrence: Occurrence, present: string, absent: string): Scalar {
  const state = { first: Infinity };
  const happened = (time: number): void => {
    state.first = Math.min(state.first, time);
  };
  const listening = listen(occurrence, true, happened, {
    state,
    decided: () => state.first < Infinity,
    result: () => Number(state.first === Infinity),
    explain: () => (state.first < Infinity ? { remark: present, time: state.first } : { remark: absent }),
  });
  return call.track({ ...listening, unit: PLAIN, logical: true });
}

export const always: Measure = {
  parameters: 'condition',
  create(call) {
    const breach = { name: 'a breach', condition: not(call.condition()) };
    return trackAbsence(call, breach, 'first broken', 'held throughout');
  },
};

export const never: Measure = {
  parameters: 'event or condition',
  create(call) {
    const occurrence = call.occurrence();
    const { name } = occurrence;
    return 'condition' in occurrence
      ? trackAbsence(call, occurrence, 'first true', 'false throughout')
      : trackAbsence(call, occurrence, `first ${name}`, `no ${name}`);
  },
};

/** True if the terminal received this text from the firmware. */
export const received: Measure = {
  parameters: '"text"',
  create(call) {
    const text = call.text();
    return not(trackAbsence(call, { name: text, events: 'serial', text }, 'received', 'never received'));
  },
};
