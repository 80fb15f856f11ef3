import { PLAIN } from '../expression/term-unit.ts';
import type { Scalar } from '../expression/term.ts';
import type { Call, Measure, Occurrence } from '../measure.ts';
import { listen } from './occurrences.ts';

function trackCount(call: Call, occurrence: Occurrence): Scalar {
  const state = { count: 0, first: Infinity };
  const happened = (time: number): void => {
    state.count++;
    state.first = Math.min(state.first, time);
  };
  const listening = listen(occurrence, false, happened, {
    state,
    result: () => state.count,
    explain: () => (state.count > 0 ? { time: state.first, timeIsFirst: true } : {}),
  });
  return call.track({ ...listening, unit: PLAIN });
}

/** Events, or the times that a condition becomes true: of a digital signal, its rising edges. */
export const count: Measure = {
  parameters: 'event or condition',
  create: (call) => trackCount(call, call.occurrence()),
};
