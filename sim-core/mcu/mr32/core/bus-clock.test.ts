import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BusClock } from './bus-clock.ts';

test('a time falls on the same side of a bus cycle in seconds and in cycles, for ten hours', () => {
  const crystals = fc.constantFrom(4e6, 4.9152e6, 3.579545e6);
  const cycles = fc.integer({ min: 2000, max: 3e11 });
  fc.assert(
    fc.property(crystals, fc.integer({ min: 1, max: 15 }), cycles, (crystal, multiplier, cycle) => {
      const clock = new BusClock(crystal);
      clock.change(multiplier, 1500, 3 * multiplier + 3);
      const time = clock.seconds(cycle);
      expect(time).toBe(
        (1500 * 4 * multiplier + 3 * multiplier + 3 + 4 * (cycle - 1500)) / (multiplier * crystal),
      );
      expect(clock.cycleAt(time)).toBe(cycle);
      expect(clock.cycleAt(time * (1 - Number.EPSILON))).toBeLessThan(cycle);
      expect(clock.cycleAt(time * (1 + Number.EPSILON))).toBeGreaterThan(cycle);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('time runs on without a jump through a change in the middle of a cycle', () => {
  const clock = new BusClock(4e6);
  clock.change(8, 1000, 0);
  const before = clock.seconds(2000.25);
  clock.change(1, 2000.25, 0);
  expect(clock.seconds(2000.25)).toBe(before);
  expect(clock.seconds(2002) - before).toBeCloseTo(1.75e-6, 15);
  expect(clock.cycleAt(before + 0.25e-6)).toBeCloseTo(2000.5, 9);
});
