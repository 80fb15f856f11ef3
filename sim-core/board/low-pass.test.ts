import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cubicAt } from '../../plant-models/cubic.ts';
import { lowPassAt, lowPassCrossing } from './low-pass.ts';

const STEPS = 4000;
const coefficient = fc.integer({ min: -1000, max: 1000 }).map((n) => n / 100);
const cases = fc.record({
  input: fc.array(coefficient, { minLength: 4, maxLength: 4 }).map((c) => Float64Array.from(c)),
  start: coefficient,
  level: coefficient.map((value) => value / 4 + 0.001),
  tau: fc.constantFrom(0.01, 0.3, 3.9, 4.1, 1000),
});

/** The output at each of many steps from 0 to 1, by fourth-order Runge-Kutta. */
function integrate(input: Float64Array, start: number, tau: number) {
  const h = 1 / STEPS;
  const slope = (s: number, y: number) => (cubicAt(input, s) - y) / tau;
  const outputs = [start];
  for (let i = 0; i < STEPS; i++) {
    const [s, y] = [i * h, outputs[i]];
    const k1 = slope(s, y);
    const k2 = slope(s + h / 2, y + (h * k1) / 2);
    const k3 = slope(s + h / 2, y + (h * k2) / 2);
    outputs.push(y + (h * (k1 + 2 * k2 + 2 * k3 + slope(s + h, y + h * k3))) / 6);
  }
  return outputs;
}

test('the closed form and its crossings agree with numerical integration', () => {
  const property = fc.property(cases, ({ input, start, level, tau }) => {
    const outputs = integrate(input, start, tau);
    for (const i of [40, 1000, STEPS])
      expect(lowPassAt(input, start, tau, i / STEPS)).toBeCloseTo(outputs[i], 6);
    const direction = Math.sign(level - start);
    const first = outputs.findIndex((output) => direction * (output - level) > 0);
    const found = lowPassCrossing(input, start, tau, 1, level, direction);
    if (first < 0) expect(found).toBe(Infinity);
    else expect(Math.ceil(found * STEPS)).toBe(first);
  });
  fc.assert(property, { seed: 8, numRuns: 300 });
});

test('a slow filter keeps its precision on a steep, short step', () => {
  // Over 1 ns the output of a 1 s filter is the input's integral.
  const output = lowPassAt(Float64Array.of(0, 0, 0, 1e27), 0, 1, 1e-9);
  expect(output / 0.25e-9).toBeCloseTo(1, 8);
});
