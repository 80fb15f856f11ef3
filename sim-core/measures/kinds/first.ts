import { termUnit } from '../expression/term-unit.ts';
import type { Scalar } from '../expression/term.ts';
import type { Call, Measure, Occurrence, Window } from '../measure.ts';
import { seconds } from '../tracker.ts';
import { listen } from './occurrences.ts';

export function trackFirst(call: Call, occurrence: Occurrence, window?: Window): Scalar {
  const state = { first: NaN };
  const happened = (time: number): void => {
    if (!(state.first <= time)) state.first = time;
  };
  const missing =
    'condition' in occurrence ? `${occurrence.name} never held` : `there was no ${occurrence.name}`;
  const listening = listen(occurrence, true, happened, {
    state,
    decided: () => state.first >= 0,
    result: () => state.first,
    explain: (from, to) =>
      state.first >= 0 ? {} : { problem: `has no value: ${missing} from ${seconds(from)} to ${seconds(to)}` },
  });
  return call.track({ ...listening, unit: termUnit('s'), window });
}

/** The time, from the start of the run, of the first event or of the first instant at which a condition holds. */
export const first: Measure = {
  parameters: 'event or condition',
  create: (call) => trackFirst(call, call.occurrence()),
};
