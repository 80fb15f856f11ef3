import { termUnit } from '../expression/term-unit.ts';
import type { Measure } from '../measure.ts';
import { listen } from './occurrences.ts';

/** The mean rate from the first rising edge or event to the last. */
export const frequency: Measure = {
  parameters: 'event or condition',
  create(call) {
    const state = { count: 0, first: NaN, last: NaN };
    const happened = (time: number): void => {
      if (state.count++ === 0) state.first = time;
      state.last = time;
    };
    const listening = listen(call.occurrence(), false, happened, {
      state,
      result: () => (state.last > state.first ? (state.count - 1) / (state.last - state.first) : NaN),
      explain: () => (state.last > state.first ? {} : { problem: 'has no whole period in its window' }),
    });
    return call.track({ ...listening, unit: termUnit('Hz') });
  },
};
