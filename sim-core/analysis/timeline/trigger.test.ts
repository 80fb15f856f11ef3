import { expect, test } from 'vitest';
import type { RunEvent } from '../../base/run-event.ts';
import { tapeOf } from './testing/runs.ts';
import { Trigger, type TriggerSource } from './trigger.ts';

/** Up from 0 to 4, a dip to 3, and down to 0 again: twice, 10 s each. */
const HUMP = [
  [4, 0, 1],
  [1, 4, -1],
  [1, 3, 1],
  [4, 4, -1],
] as const;
const tape = tapeOf([...HUMP, ...HUMP]);

function firings(source: TriggerSource, after = 0.01, events: RunEvent[] = []): number[] {
  const trigger = new Trigger(source, after, 0);
  const stretches = Array.from({ length: 20 }, (_, i) => i + 1);
  const within = (to: number) => events.filter(({ time }) => time > to - 1 && time <= to);
  return stretches.flatMap((to) => trigger.scan(to, tape, within(to))).map((time) => Number(time.toFixed(9)));
}

test('an edge fires at the exact crossing, and ripple within the hysteresis does not', () => {
  expect(firings({ on: 'rising', signal: 'x', level: 3.5, hysteresis: 0 })).toEqual([3.5, 5.5, 13.5, 15.5]);
  expect(firings({ on: 'rising', signal: 'x', level: 3.5, hysteresis: 1 })).toEqual([3.5, 13.5]);
  expect(firings({ on: 'falling', signal: 'x', level: 1, hysteresis: 0 })).toEqual([9, 19]);
});

test('a level fires again as soon as each capture is whole', () => {
  expect(firings({ on: 'above', signal: 'x', level: 2 }, 2.5)).toEqual([2, 4.5, 7, 12, 14.5, 17]);
});

test('an event fires only once its capture is whole, and those within a capture are passed over', () => {
  const events = [3.2, 4.1, 9.5, 19.5].map((time): RunEvent => ({ time, kind: 'trip', message: '' }));
  expect(firings({ on: 'event', kind: 'trip' }, 2, events)).toEqual([3.2, 9.5]);
  expect(firings({ on: 'event', kind: 'reset' }, 2, events)).toEqual([]);
});
