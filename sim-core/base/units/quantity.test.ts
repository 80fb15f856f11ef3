import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../input-error.ts';
import { DIMENSIONS, type Dimension } from './dimensions.ts';
import { formatQuantity, formatValue, parseIn, parseNumber, parseQuantity } from './quantity.ts';

const RPM = Math.PI / 30;
// NIST Special Publication 811, appendix B.
const OUNCE_INCH = 7.061552e-3;

describe('values as catalogues print them', () => {
  test.each<[string | number, Dimension, number]>([
    ['5 us', 'time', 5e-6],
    ['6.002 ms', 'time', 6.002e-3],
    ['5\u00b5s', 'time', 5e-6],
    ['560\u03bcH', 'inductance', 560e-6],
    ['0,56 mH', 'inductance', 0.56e-3],
    ['0,560\u00a0mH', 'inductance', 0.56e-3],
    ['1.2 \u2126', 'resistance', 1.2],
    ['50\u202fm\u03a9', 'resistance', 0.05],
    ['50 mohm', 'resistance', 0.05],
    ['1 Mohm', 'resistance', 1e6],
    ['2 Ohms', 'resistance', 2],
    ['25.5 mNm/A', 'kt', 0.0255],
    ['25.5 mN·m/A', 'kt', 0.0255],
    ['92.5 gcm²', 'inertia', 92.5e-7],
    ['92.5 gcm2', 'inertia', 92.5e-7],
    ['24 g*cm^2', 'inertia', 24e-7],
    ['1.2e-5 kg.m2', 'inertia', 1.2e-5],
    ['1e-05 N*m*s/rad', 'damping', 1e-5],
    ['1e-05 Nms', 'damping', 1e-5],
    ['1e-05 Nm/rad/s', 'damping', 1e-5],
    ['2e-8 N*m/(rad/s)^2', 'fan', 2e-8],
    ['2e-8 Nms²', 'fan', 2e-8],
    ['0.02 V/(rad/s)', 'ke', 0.02],
    ['0.02 Vs', 'ke', 0.02],
    ['\u221212v', 'voltage', -12],
    ['1 000 uF', 'capacitance', 1e-3],
    ['4,9152 MHz', 'frequency', 4915200],
    ['3.96 °C/W', 'thermalResistance', 3.96],
    ['0.39 %/K', 'temperatureCoefficient', 0.0039],
    ['0.0039 /K', 'temperatureCoefficient', 0.0039],
    ['25 °C', 'temperature', 25],
    ['212 °F', 'temperature', 100],
    ['70 %', 'ratio', 0.7],
    [0.7, 'ratio', 0.7],
    [0, 'torque', 0],
  ])('%s is exactly its double', (text, dimension, si) => {
    expect(parseQuantity(text, dimension)).toBe(si);
  });

  test.each<[string, Dimension, number]>([
    ['3000 RPM', 'speed', 3000 * RPM],
    ['3000 min⁻¹', 'speed', 3000 * RPM],
    ['3000 1/min', 'speed', 3000 * RPM],
    ['3000 r/min', 'speed', 3000 * RPM],
    ['50 rev/s', 'speed', 3000 * RPM],
    ['1,200.5 rpm', 'speed', 1200.5 * RPM],
    ['1.200,5 rpm', 'speed', 1200.5 * RPM],
    ['374 rpm/V', 'kv', 374 * RPM],
    ['374 min-1/V', 'kv', 374 * RPM],
    ['4.2 V/krpm', 'ke', 4.2e-3 / RPM],
    ['4.2 V/1000 rpm', 'ke', 4.2e-3 / RPM],
    ['4.2 mV/rpm', 'ke', 4.2e-3 / RPM],
    ['4.81 oz-in/A', 'kt', 4.81 * OUNCE_INCH],
    ['2 oz-in-s²', 'inertia', 2 * OUNCE_INCH],
    ['2 oz-in²', 'inertia', 2 * 1.828998e-5],
    ['1 lb-in', 'torque', 0.1129848],
    ['3 kg-cm', 'torque', 0.2941995],
    ['3 Ncm', 'torque', 0.03],
    ['5 mNm/krpm²', 'fan', 5e-3 / (1000 * RPM) ** 2],
    ['40°', 'angle', (40 * Math.PI) / 180],
    ['300 K', 'temperature', 26.85],
  ])('%s', (text, dimension, si) => {
    expect(parseQuantity(text, dimension) / si).toBeCloseTo(1, 6);
  });

  test.each<[string | number, Dimension, RegExp]>([
    ['1,200 rpm', 'speed', /ambiguous.*1200 or 1\.2/],
    [0.56, 'inductance', /ambiguous without a unit.*0\.56 mH/],
    [0, 'temperature', /ambiguous/],
    ['50 Hz', 'speed', /a frequency, not a shaft speed.*2π/],
    ['50 rad/s', 'frequency', /2π/],
    ['0.1 V/Hz', 'ke', /2π/],
    ['5 A', 'voltage', /a current, not a voltage/],
    ['5 nm', 'torque', /not a torque/],
    ['3000 rmp', 'speed', /Did you mean "rpm"/],
    ['4 mhz', 'frequency', /not a unit/],
    ['1.2.3 V', 'voltage', /not a number/],
    ['1 2 V', 'voltage', /not a unit/],
    ['1e999 V', 'voltage', /finite/],
    ['', 'voltage', /number/],
    ['1 constructor', 'voltage', /not a unit/],
  ])('%s is refused', (text, dimension, message) => {
    expect(() => parseQuantity(text, dimension)).toThrow(message);
  });
});

test('plain numbers and other units', () => {
  expect(['$1F', '0x1f', '-$10', '0b101', '0,5', '1e3'].map(parseNumber)).toEqual([
    31, 31, -16, 5, 0.5, 1000,
  ]);
  expect(() => parseNumber('3 V')).toThrow(/plain number/);
  expect(parseIn('3 krpm', 'rpm')).toBe(3000);
  expect(parseIn('100 mV/A', 'V/A')).toBe(0.1);
  expect(parseIn('0.1 V/V', 'V/V')).toBe(0.1);
  expect(parseIn('$1F', '')).toBe(31);
  expect(parseIn('12 counts', 'counts')).toBe(12);
  expect(() => parseIn(0.5, '%')).toThrow(/ambiguous/);
});

test('values are shown as people write them', () => {
  expect(formatQuantity(560e-6, 'inductance')).toBe('560 uH');
  expect(formatQuantity(3000 * RPM, 'speed')).toBe('3000 rpm');
  expect(formatQuantity(0.123456789, 'time')).toBe('123.456789 ms');
  expect(formatQuantity(0, 'torque')).toBe('0 N*m');
  expect(formatValue(0.99999, 's')).toBe('1 s');
  expect(formatValue(3.75e-7, 's')).toBe('375 ns');
  expect(formatValue(12345.6, 'rpm')).toBe('12346 rpm');
  expect(formatValue(2e-9, 'A')).toBe('2e-9 A');
  expect(formatValue(3, '')).toBe('3');
});

test('whatever is shown parses back', () => {
  const dimensions = fc.constantFrom(...(Object.keys(DIMENSIONS) as Dimension[]));
  const check = (dimension: Dimension, digits: number, decades: number) => {
    const si = digits * 10 ** decades;
    expect(parseQuantity(formatQuantity(si, dimension), dimension) / si).toBeCloseTo(1, 5);
  };
  fc.assert(
    fc.property(dimensions, fc.integer({ min: 1, max: 1e8 }), fc.integer({ min: -18, max: 4 }), check),
    {
      seed: 1,
      numRuns: 500,
    },
  );
});

test('any text gives a finite number or an input error', () => {
  const pieces = fc.constantFrom(...'1 0 , . e - / * ^ ( ) ² % ° V m s rpm oz in K'.split(' '), ' ');
  const check = (parts: string[]) => {
    try {
      return Number.isFinite(parseQuantity(`1${parts.join('')}`, 'voltage'));
    } catch (error) {
      return error instanceof InputError;
    }
  };
  fc.assert(fc.property(fc.array(pieces), check), { seed: 1, numRuns: 1000 });
});

test.each([
  [-7.105e-15, 'A', '0 A'],
  [7e-12, 'mA', '0 mA'],
  [3e-13, 'rpm', '0 rpm'],
  [5.5e-17, 's', '0 s'],
  [1e-14, '%', '0 %'],
  [2e-11, 'A', '2e-11 A'],
  [1e-15, '', '1e-15'],
  [1e-15, 'counts', '1e-15 counts'],
  [1e-15, 'A^2*s', '1e-15 A^2*s'],
])('%s %s is shown as %s: rounding is hidden, a small value is not', (value, unit, text) => {
  expect(formatValue(value, unit)).toBe(text);
});
