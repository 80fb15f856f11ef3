import { combine, explainOperands } from '../expression/arithmetic.ts';
import type { Term } from '../expression/term.ts';
import type { Call, Measure, Occurrence } from '../measure.ts';
import { trackFirst } from './first.ts';

function trackDelay(call: Call, cause: Occurrence, effect: Occurrence): Term {
  const caused = trackFirst(call, cause);
  const followed = trackFirst(call, effect, { from: caused, to: call.window().to });
  return combine([caused, followed], {
    unit: caused.unit,
    apply: (before, after) => after - before,
    explain: (both) => (Number.isNaN(followed.value()) ? explainOperands(both) : { time: followed.value() }),
  });
}

/** From the first cause to the first effect at or after it. */
export const delay: Measure = {
  parameters: 'cause, effect',
  create: (call) => trackDelay(call, call.occurrence(), call.occurrence()),
};

/** From the cause, a comparator firing unless another is given, until a fault input turns the gates off. */
export const tripLatency: Measure = {
  parameters: 'cause',
  create(call) {
    const cause: Occurrence = call.atWindow()
      ? { name: 'comparator event', events: 'comparator' }
      : call.occurrence();
    return trackDelay(call, cause, { name: 'trip', events: 'trip' });
  },
};
