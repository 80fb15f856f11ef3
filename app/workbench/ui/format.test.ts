import { expect, test } from 'vitest';
import { parseQuantity } from '../../../sim-core/base/units/quantity.ts';
import { printedUnit, showTime, showValue } from './format.ts';

test('values and times are shown with printed units', () => {
  expect([
    showValue(0.0255, 'N*m'),
    showValue(2e-6, 's'),
    showValue(1e-14, 'A'),
    showValue(NaN, 'A'),
  ]).toEqual(['25.5 mN·m', '2 µs', '0 A', '–']);
  expect([showTime(0.3000376, 1e-7), showTime(59.5, 1e-3)]).toEqual(['300.0376 ms', '59.500 s']);
});

test.each([
  ['10 uH', 'inductance'],
  ['50 mohm', 'resistance'],
  ['92.5 g*cm^2', 'inertia'],
  ['3 uN*m*s/rad', 'damping'],
  ['40 degC', 'temperature'],
] as const)('%s reads back the same once printed', (text, dimension) => {
  expect(printedUnit(text)).not.toBe(text);
  expect(parseQuantity(printedUnit(text), dimension)).toBe(parseQuantity(text, dimension));
});
