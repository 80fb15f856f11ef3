import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Buckets } from './buckets.ts';
import { EventLog } from './event-log.ts';
import { bucketWidthAt, Overview } from './overview.ts';
import { tapeOf } from './testing/runs.ts';

test('a bucket has the true extremes, mean and mean square of any cubics', () => {
  const coefficient = fc.integer({ min: -8, max: 8 });
  const segment = fc.tuple(
    fc.constantFrom(0.25, 0.5, 1, 1.75),
    coefficient,
    coefficient,
    coefficient,
    coefficient,
  );
  const property = fc.property(fc.array(segment, { minLength: 1, maxLength: 4 }), (segments) => {
    const tape = tapeOf(segments);
    const buckets = new Buckets(0, tape.end / 2, 2);
    buckets.add(tape, 0, tape.end);
    for (const index of [0, 1]) {
      // Steps of this size never straddle a jump.
      const step = 2 ** -13;
      const values = Array.from({ length: buckets.width / step }, (_, i) =>
        tape.valueAt(index * buckets.width + (i + 0.5) * step),
      );
      expect(buckets.min[index]).toBeCloseTo(Math.min(...values), 1);
      expect(buckets.max[index]).toBeCloseTo(Math.max(...values), 1);
      expect(buckets.sum[index]).toBeCloseTo(
        values.reduce((sum, value) => sum + value * step, 0),
        3,
      );
      expect(buckets.squares[index]).toBeCloseTo(
        values.reduce((sum, value) => sum + value * value * step, 0),
        2,
      );
    }
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});

test('a spike of a nanosecond survives an hour of joining buckets, in bounded memory', () => {
  const tape = tapeOf([
    [12.345, 1],
    [1e-9, 50],
    [3587, 1],
  ]);
  const overview = new Overview();
  for (let time = 0; time < 3600; time += 10) overview.fill(tape, time, time + 10);
  const { max, min, width } = overview.columns(0, 3590, 500);
  expect([...max].flatMap((value, i) => (value === 1 ? [] : [[i, value]]))).toEqual([
    [Math.floor(12.345 / width), 50],
  ]);
  expect(new Set(min)).toEqual(new Set([1]));
  expect(overview.width).toBe(bucketWidthAt(3600));
  expect(3600 / overview.width).toBeLessThanOrEqual(2 ** 18);
});

test('filling a stretch twice counts it once', () => {
  const tape = tapeOf([[1, 3]]);
  const overview = new Overview();
  overview.fill(tape, 0.3, 0.6);
  expect(overview.gapsWithin(0, 1)).toEqual([
    [0, 0.3],
    [0.6, 1],
  ]);
  overview.fill(tape, 0, 1);
  expect(overview.columns(0, 1, 1).sum[0]).toBeCloseTo(3, 5);
});

test('a flood of one kind of event keeps its first and latest, and crowds out no other', () => {
  const log = new EventLog();
  for (let time = 0; time < 10_000; time++)
    log.add([{ time, kind: time === 5000 ? 'reset' : 'trip', message: '' }], time);
  const times = log.events().map(({ time }) => time);
  expect(times.length).toBeLessThan(400);
  expect(times).toEqual(expect.arrayContaining([0, 5000, 9999]));
  expect(log.thinned()).toEqual(['trip']);
  log.forgetAfter(10);
  expect([log.events().length, log.thinned()]).toEqual([11, []]);
});
