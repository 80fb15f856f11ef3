import { InputError } from '../../base/input-error.ts';
import { type Call, type Measure, type Occurrence, signalMeasure } from '../call.ts';
import { PLAIN, termUnit } from '../expression/term-unit.ts';
import type { Scalar, Term } from '../expression/term.ts';
import { type Accumulator, seconds, type Tracking, type Window } from '../tracker.ts';
import { combine, explainOperands } from '../expression/arithmetic.ts';

type Reading = Pick<Accumulator, 'state' | 'decided' | 'result' | 'explain'>;

/**
 * Tells `happened` of each occurrence. A condition occurs when it becomes true; `heldAtStart` says whether it
 * also does by being true as the window opens.
 */
export function listen(
  occurrence: Occurrence,
  heldAtStart: boolean,
  happened: (time: number) => void,
  reading: Reading,
): Pick<Tracking, 'accumulator' | 'waveform' | 'events'> {
  if ('condition' in occurrence) {
    const state = Object.assign(reading.state, { level: heldAtStart ? 0 : 1 });
    const add: Accumulator['add'] = (cubic, { start }) => {
      if (cubic[0] > state.level) happened(start);
      state.level = cubic[0];
    };
    return { accumulator: { ...reading, add }, waveform: occurrence.condition };
  }
  const { events, text } = occurrence;
  if (text === undefined) return { accumulator: { ...reading, event: happened }, events };
  const state = Object.assign(reading.state, { tail: '' });
  const event: Accumulator['event'] = (time, value) => {
    state.tail = (state.tail + String.fromCharCode(value)).slice(-text.length);
    if (state.tail !== text) return;
    state.tail = '';
    happened(time);
  };
  return { accumulator: { ...reading, event }, events };
}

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

function changes(): Accumulator {
  const state = { level: NaN, count: 0, first: NaN };
  return {
    state,
    add(cubic, { start }) {
      if (Math.abs(cubic[0] - state.level) > 0 && state.count++ === 0) state.first = start;
      state.level = cubic[0];
    },
    result: () => state.count,
    explain: () => (state.count > 0 ? { time: state.first, timeIsFirst: true } : {}),
  };
}

/** Every change of a digital signal, a condition or a variable. */
export const edges = signalMeasure((call, waveform) => {
  if (waveform.form === 'analog') {
    throw new InputError(
      `An analog signal has no edges. Compare it, as in "... > 0 ${waveform.unit.label}".`,
    );
  }
  return call.track({ accumulator: changes(), waveform, unit: PLAIN });
});

function trackFirst(call: Call, occurrence: Occurrence, window?: Window): Scalar {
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
