import { expect, test } from 'vitest';
import { parseEvent } from '../scenario/events.ts';
import { bench } from './testing/bench.ts';

const near = (value: number, digits: number) => expect.closeTo(value, digits);

async function valuesOf(signal: string, milliseconds: number[], events: object[], changes = {}) {
  const { valueAt } = await bench({ ATD0: { voltage: '1 V' } }, { ...changes, events });
  return milliseconds.map((ms) => valueAt(signal, ms / 1000));
}

test('overlapping events are undone in any order, and a later lasting one stays', async () => {
  const set = (at: number, volts: number, lasts?: number) => ({
    at: `${at} ms`,
    set: { 'pin.ATD0': `${volts} V` },
    for: lasts && `${lasts} ms`,
  });
  const events = [set(1, 2, 2), set(2, 3, 2), set(5, 4, 2), set(6, 5)];
  expect(await valuesOf('pin.ATD0', [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5], events)).toEqual([
    1, 2, 3, 3, 1, 4, 5, 5,
  ]);
});

test('a ramp is a straight line, and goes on beneath an event that covers it', async () => {
  const events = [
    { at: '1 ms', set: { 'load.speed': '800 rpm' }, ramp: '8 ms' },
    { at: '3 ms', set: { 'load.speed': '50 rpm' }, for: '1 ms' },
    { at: '5 ms', fault: 'weak-magnets', strength: 0.5 },
  ];
  expect(await valuesOf('speed', [2.01, 3.5, 4.5, 6.01, 9.5], events)).toEqual(
    [101, 50, 350, 501, 800].map((rpm) => near(rpm, 6)),
  );
});

test('a staircase stays within one step of its line, and ends on its value', async () => {
  const [middle, end] = await valuesOf(
    'pin.ATD0',
    [5.05, 10.01],
    [{ at: '0 ms', set: { 'pin.ATD0': '3 V' }, ramp: '10 ms' }],
  );
  expect([middle, end]).toEqual([near(2, 9), 3]);
});

test('a shaft that was held for a while is free again', async () => {
  // 10 mN·m on 1e-5 kg·m² gives 1000 rad/s².
  const events = [{ at: '1 ms', set: { 'load.speed': '0 rpm' }, for: '1 ms' }];
  const speeds = await valuesOf('speed', [1.5, 5], events, { load: { torque: '-10 mN*m' } });
  expect(speeds).toEqual([0, near((3 * 30) / Math.PI, 3)]);
});

test('a condition fires once, at the instant at which it first holds', async () => {
  const { energise, edges } = await bench(
    {},
    { events: [{ when: 'ia > 3 A', set: { 'pin.FAULT1': 1 }, for: '100 us' }] },
  );
  energise(0);
  expect(edges('FAULT1')).toEqual([
    [near(1e-3 * Math.LN2, 7), 1],
    [near(1e-3 * Math.LN2 + 1e-4, 7), 0],
  ]);
});

test('a condition can wait for a gate, or for an event', async () => {
  const { energise, edges } = await bench(
    { FAULT2: { compare: 'ia', above: '3 A' } },
    {
      events: [
        { when: 'ah and bl', set: { 'pin.PTA0': 1 } },
        { when: 'count(comparator) >= 1', set: { 'pin.PTA1': 1 } },
      ],
    },
  );
  energise(1e-3);
  expect(edges('PTA0')).toEqual([[1e-3, 1]]);
  expect(edges('PTA1')).toEqual(edges('FAULT2'));
});

test('faults are cleared by name, by kind or all together', async () => {
  const { simulation } = await bench(
    {},
    {
      events: [
        { at: '0 ms', fault: 'open-phase', phase: 'a', name: 'first' },
        { at: '0 ms', fault: 'open-phase', phase: 'b' },
        { at: '0 ms', fault: 'supply-loss' },
        { at: '1 ms', clear: 'first' },
        { at: '2 ms', clear: 'open-phase' },
        { at: '3 ms', clear: 'all' },
      ],
    },
  );
  const active = [0.5, 1.5, 2.5, 3.5].map(
    (ms) => (simulation.runUntil(ms / 1000), simulation.activeFaults().map(({ id }) => id)),
  );
  expect(active).toEqual([[0, 1, 2], [1, 2], [2], []]);
});

test('an event by hand gets the next whole microsecond, and cannot reach into the past', async () => {
  const { simulation } = await bench({});
  simulation.runUntil(1.0004e-3);
  expect(simulation.apply(parseEvent({ set: { 'supply.voltage': '5 V' } })).at).toBe(1001e-6);
  expect(() => simulation.apply(parseEvent({ at: '1 ms', fault: 'supply-loss' }))).toThrow(/too late/);
  simulation.runUntil(2e-3);
  expect(simulation.setting('supply.voltage')).toBe(5);
});

test.each([
  [{ set: { 'pin.PWM1': 1 } }, /PWM1 is an output only/],
  [{ set: { 'pin.ATD0': 2.5 } }, /a voltage with its unit/],
  [{ set: { 'fw.kp': 1 } }, /runs no firmware/],
  [{ set: { 'load.speed': 'free' }, ramp: '1 ms' }, /cannot ramp/],
  [{ fault: 'comparator-dead', pin: 'FAULT1' }, /no comparator on FAULT1/],
  [{ fault: 'analog-stuck', pin: 'PTA0', voltage: '1 V' }, /not an ADC input/],
  [{ send: 'hello' }, /no serial port/],
])('the event %j is refused before the run, with its place', async (event, reason) => {
  const failure = bench({}, { events: [{ at: '1 ms', ...event }] });
  await expect(failure).rejects.toThrow(reason);
  await expect(failure).rejects.toThrow(/test\.yaml:\d+:\d+: /);
});
