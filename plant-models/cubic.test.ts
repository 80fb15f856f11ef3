import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cubicAt, firstCrossing, shiftCubic, widenRange } from './cubic.ts';

/** -(s - a)(s - b)(s - c), which is positive before its first root. */
const withRoots = (a: number, b: number, c: number) =>
  Float64Array.of(a * b * c, -(a * b + b * c + a * c), a + b + c, -1);

it('finds the first of three crossings, and stops just past it, on any time scale', () => {
  const roots = fc.uniqueArray(fc.integer({ min: 1, max: 99 }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(roots, fc.constantFrom(1e-15, 1e-6, 10), ([a, b, c], unit) => {
      const cubic = withRoots(a * unit, b * unit, c * unit);
      const first = Math.min(a, b, c) * unit;
      const found = firstCrossing(cubic, 100 * unit, 0, -1);
      expect(found / first).toBeCloseTo(1, 8);
      expect(cubicAt(cubic, found)).toBeLessThan(0);
      expect(firstCrossing(cubic, 0.99 * first, 0, -1)).toBe(Infinity);
      expect(firstCrossing(cubic, first, 0, 1)).toBe(0);
    }),
    { seed: 3 },
  );
});

it('finds extremes between the ends, and moves its origin', () => {
  const cubic = withRoots(0, 1, 2);
  const range = new Float64Array(2);
  widenRange(cubic, 2, range);
  expect([...range]).toEqual([expect.closeTo(-2 / 27 ** 0.5, 12), expect.closeTo(2 / 27 ** 0.5, 12)]);
  shiftCubic(cubic, 1);
  expect([...cubic]).toEqual([0, 1, 0, -1]);
});
