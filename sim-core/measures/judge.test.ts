import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../base/input-error.ts';
import { Judge } from './judge.ts';
import { judgeSynthetic, SyntheticRun, type Setup } from './testing/synthetic.ts';

const ramps: Setup = {
  duration: 0.4,
  spans: 7,
  signals: {
    speed: { unit: 'rpm', at: (t) => 5000 * t },
    ia: { unit: 'A', at: (t) => -25 * t },
    torque: { unit: 'N*m', at: () => 0.04 },
    ic: { unit: 'A', at: (t) => 1e-15 * Math.sin(40 * t) },
    vbus: { unit: 'V', at: () => 12 },
    temperature: { unit: 'degC', at: (t) => 25 + 100 * t },
    hallA: { unit: '', kind: 'digital', at: (t) => Number(t > 0.2) },
    'fw.setpoint': { unit: '', kind: 'stepped', at: () => 2000 },
    'fw.limit': { unit: 'mA', kind: 'stepped', at: () => 700 },
    'fw.table[2].gain': { unit: 'counts', kind: 'stepped', at: () => 31 },
  },
};

const judged = (expression: string) => judgeSynthetic(ramps, {}, [expression]).expectations[0];

test('measures have names, which other measures and expectations use in any order', () => {
  const verdict = judgeSynthetic(
    ramps,
    {
      half: 'ripple / 2',
      ripple: 'max(speed, 250 ms, 300 ms) - min(speed, 250 ms, 300 ms)',
      speed: 'mean(speed)',
      power: 'final(torque * speed)',
      radians: 'max(speed) to rad/s',
    },
    ['half == 125 rpm', 'max(speed) == 2 * speed', 'ripple(speed) == 8 ripple'],
  );
  expect(verdict.passed).toBe(true);
  expect(verdict.measures.map(({ name, value, unit }) => [name, value, unit])).toEqual([
    ['half', expect.closeTo(125, 9), 'rpm'],
    ['ripple', expect.closeTo(250, 9), 'rpm'],
    ['speed', expect.closeTo(1000, 9), 'rpm'],
    ['power', expect.closeTo((0.04 * 2000 * Math.PI) / 30, 9), 'W'],
    ['radians', expect.closeTo((2000 * Math.PI) / 30, 9), 'rad/s'],
  ]);
});

test("a measure that is named like a unit is one only where it is joined to a value's unit", () => {
  const holds = ['i2t(ia) > 13 A^2*s', 'peak(ia) == 5 A * s', 'at(speed, 0.1 s) == 250 rpm * s'];
  expect(judgeSynthetic(ramps, { s: '2' }, holds).passed).toBe(true);
});

test('a failure gives the measured value, the limit and the time', () => {
  expect(judged('max(abs(ia)) < 9 A')).toEqual({
    expression: 'max(abs(ia)) < 9 A',
    passed: false,
    measured: expect.closeTo(10, 9),
    limit: 9,
    unit: 'A',
    time: 0.4,
    detail: 'measured 10 A at 400 ms, limit < 9 A',
  });
});

test.each<[string, boolean, string]>([
  [
    'mean(speed, 250 ms, 300 ms) > 1.95 krpm',
    false,
    'measured 1375 rpm over 250 ms to 300 ms, limit > 1950 rpm',
  ],
  ['9000 mA > peak(ia)', false, 'measured 10 A at 400 ms, limit < 9 A'],
  ['900 rpm < mean(speed) < 999.999 rpm', false, 'measured 1000 rpm over 0 s to 400 ms, limit < 999.999 rpm'],
  ['not (mean(vbus) > 11 V)', false, 'measured 12 V over 0 s to 400 ms, limit <= 11 V'],
  ['count(trip) == 1', false, 'measured 0 over 0 s to 400 ms, expected 1'],
  ['ripple(ia, 300 ms) < 2 A', false, 'measured 2.5 A over 300 ms to 400 ms, limit < 2 A'],
  ['count(speed > 1 krpm) == 0', false, 'measured 1, the first at 200 ms, expected 0'],
  ['never(trip)', true, 'no trip'],
  ['always(speed < 1500 rpm)', false, 'first broken at 300 ms'],
  ['received("ready")', false, 'never received'],
  ['first(trip) < 1 s', false, 'undefined: first(trip) has no value: there was no trip from 0 s to 400 ms'],
  ['not (first(trip) < 1 s)', false, expect.stringMatching(/^undefined/)],
  ['first(trip) != 1 s', false, expect.stringMatching(/^undefined/)],
  ['tripLatency() < 1 us or count(trip) == 0', true, 'measured 0 over 0 s to 400 ms, expected 0'],
])('%s', (expression, passed, detail) => {
  expect(judged(expression)).toMatchObject({ passed, detail });
});

test.each([
  'mean(torque) == 40 mN*m',
  'mean(torque) == 40mNm',
  'mean(torque) == 4 N·cm',
  '5.66 oz-in < mean(torque) < 5.67 oz-in',
  'mean(torque) / peak(ia) == 4 mNm/A',
  'mean(vbus) / peak(ia) == 1.2 Ω',
  'mean(vbus) / peak(ia) == 1,2\u00a0ohm',
  'mean(vbus) / final(speed) == 6 V/krpm',
  'mean(vbus) / final(speed) > 0.057 V/(rad/s)',
  'at(speed, 200000 µs) == 1 000 RPM',
  'at(speed,0.2s)==1000 min⁻¹',
  'mean(speed,0,400ms) == 1000 rpm',
  'min(ia) == −10 A',
  'i2t(ia) ≤ 13.34 A²s',
  'max(ia²) == 100 A^2',
  'max(ia + 3 A-ia) == 3 A',
  'max(temperature) == 65 °C',
  'final(speed) == 1600 rpm + 25 %',
  'final(speed - fw.setpoint * 1 rpm) < 1e-6 rpm',
  'final(fw.setpoint rpm) / rpm == 2000',
  'final(fw.limit) == 0.7 A',
  'final(fw.table[2].gain) == $1F',
  'final(fw.table[2].gain & 0x0f) == 0b1111',
  'final(fw.table[2].gain) == 31 counts',
  'final(hallA)',
  'count(ic > 0) == 0 and always(ic == 0) and peak(ic) == 0',
  'mean(speed, 100 ms + 200 ms, 0.1 s + 0.1 s + 0.2 s) == 1750 rpm',
])('%s holds', (expression) => {
  expect(judged(expression)).toMatchObject({ passed: true });
});

describe('mistakes are caught before the run', () => {
  const refusal = (measure: Record<string, string>, expectations: string[] = []) => {
    const scenario = { measure, expect: expectations, duration: 0.4, file: 'a.yaml', places: {} };
    try {
      new Judge(scenario, new SyntheticRun(ramps));
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      return (error as InputError).reason;
    }
    return 'accepted';
  };

  test.each([
    ['mean(sped) > 1 rpm', /"sped" is not a signal.*Did you mean "speed"/],
    ['final(setpoint) > 1', /Did you mean "fw.setpoint"/],
    ['final(fw.setpont) > 1', /Did you mean "fw.setpoint"/],
    ['maen(speed) > 1 rpm', /Did you mean "mean"/],
    ['rise_time(speed, 1 rpm) > 1 s', /Did you mean "riseTime"/],
    ['count(trips) == 0', /Did you mean "trip"/],
    ['count("trip") == 0', /without quotes/],
    ['trip == 0', /count\(trip\)/],
    ['mean(speed) > 1950 rmp', /Did you mean "rpm"/],
    ['mean(speed) > 9 A', /a shaft speed and the other a current/],
    ['mean(speed) > 50 Hz', /a shaft speed and the other a frequency/],
    ['mean(speed) > 1950', /ambiguous.*"1950 rpm"/],
    ['mean(speed) > 1,200 rpm', /ambiguous/],
    ['mean(speed, 0,2 s) > 1 rpm', /ambiguous.*"0.2" or "0, 2"/],
    ['overshoot(speed, 1 rpm) < 5', /ambiguous.*"5 %"/],
    ['max(temperature) < 350 K', /degC/],
    ['mean(speed - fw.setpoint) < 1 rpm', /multiplying it by 1 rpm/],
    ['mean(speed, 250, 300) > 1 rpm', /250 is ambiguous without a unit/],
    ['max(speed, 250, 300) > 1 rpm', /250 is ambiguous without a unit/],
    ['mean(speed, 1 V) > 1 rpm', /a voltage, not a time/],
    ['mean(speed, 300 ms, 250 ms) > 1 rpm', /empty/],
    ['mean(speed, 1 ms, 2 ms, 3 ms) > 1 rpm', /too many/],
    ['overshoot(speed) < 5 %', /overshoot\(signal, target\)/],
    ['overshoot(speed, final(speed)) < 5 %', /known only at 400 ms/],
    ['settlingTime(speed, 1 rpm, 10 ms) < 1 s', /band/],
    ['settlingTime(speed, 0, 2 %) < 1 s', /no width/],
    ['first(speed) < 1 s', /not a condition/],
    ['edges(ia) == 0', /analog/],
    ['abs(ia) < 9 A', /always\(abs\(ia\) < 9 A\)/],
    ['max(ia)', /not true or false/],
    ['count(trip) = 0', /==/],
    ['final(hallA) && true', /"and"/],
    ['max(ia < 9 A', /closing bracket/],
    ['max(ia) <', /ends too early/],
    ['max(ia) < 9 A)', /Cannot read "\)"/],
    ['1 / 0 > 1', /no finite value/],
    ['', /empty/],
  ])('%s', (expression, message) => {
    expect(refusal({}, [expression])).toMatch(message);
  });

  test.each([
    'constructor',
    '__proto__',
    'toString()',
    'speed.constructor',
    'speed["constructor"]',
    'max(ia).constructor',
    'evaluate("1")',
    'import({})',
    'f(x) = x',
    '[1, 2]',
    '1:1e9',
    '1; 2',
    'process.exit()',
  ])('%s reaches nothing', (expression) => {
    expect(refusal({ it: expression })).not.toBe('accepted');
  });

  test('an error is placed at the measure that holds it', () => {
    expect(() => judgeSynthetic(ramps, { a: 'b', b: 'max(ib)' })).toThrow(/^test.yaml:11: "ib"/);
    expect(() => judgeSynthetic(ramps, {}, ['true', 'max(ib) > 0'])).toThrow(/^test.yaml:21: /);
    expect(refusal({ a: 'b + 1', b: 'a' })).toMatch(/depends on itself/);
  });

  test('depth, length and cost are limited', () => {
    expect(refusal({ it: `${'('.repeat(900)}1${')'.repeat(900)}` })).toMatch(/nested at most 64/);
    expect(refusal({ it: `${'-'.repeat(1900)}1` })).toMatch(/nested at most 64/);
    expect(refusal({ it: '1+'.repeat(1e6) })).toMatch(/at most 2000 characters/);
    const doubling = Array.from({ length: 100 }, (_, i) => [`m${i + 1}`, `m${i} + m${i}`]);
    expect(refusal({ m0: 'max(ia)', ...Object.fromEntries(doubling) })).toMatch(/at most 10000 terms/);
    const chained = Array.from({ length: 25 }).reduce((inner) => `0 < (${inner}) < 1`, '1');
    expect(refusal({ it: `${chained}` })).toMatch(/at most/);
    const windows = Array.from({ length: 30 }).reduce((inner) => `max(${inner}, 1 A)`, 'max(ia)');
    expect(refusal({ it: `${windows}` })).toMatch(/at most/);
  });

  test('any text gives a verdict or an input error', () => {
    const words =
      'max( mean( first( count( at( thd( abs( sqrt( tripLatency( ( ) ) , ia hallA trip 0 2 ms A %';
    const pieces = fc.constantFrom(...words.split(' '), ...'+ - * / ^ < == and not ? : to . " ['.split(' '));
    const check = (parts: string[]) => {
      try {
        return judgeSynthetic(ramps, { it: parts.join(' ') }).measures.length === 1;
      } catch (error) {
        return error instanceof InputError;
      }
    };
    fc.assert(fc.property(fc.array(pieces, { maxLength: 8 }), check), { seed: 1, numRuns: 3000 });
  });
});

test('a verdict in mid-run judges the windows that have closed, and changes nothing', () => {
  const run = new SyntheticRun(ramps);
  const expectations = ['mean(speed, 0, 100 ms) == 250 rpm', 'mean(speed) == 1000 rpm'];
  const judge = new Judge({ measure: {}, expect: expectations, duration: 0.4, file: 'a', places: {} }, run);
  const seen: boolean[][] = [];
  run.play(judge.observers, () => !seen.push(judge.verdict().expectations.map(({ passed }) => passed)));
  expect(seen.slice(1, 3)).toEqual([
    [false, false],
    [true, false],
  ]);
  expect(judge.verdict()).toEqual(judgeSynthetic(ramps, {}, expectations));
});

test('what cannot be negative never is, however steeply its signal crosses zero', () => {
  const never = ['abs(x)', 'max(x, 0 %)', '-min(x, 0 %)', 'x^2', 'sqrt(abs(x))', 'abs(x)^1.6', 'hypot(x, x)'];
  const property = fc.property(
    fc.integer({ min: -6, max: 9 }),
    fc.integer({ min: 1, max: 600 }),
    (power, phase) => {
      const x = { unit: '', at: (t: number) => 10 ** power * Math.sin(4e4 * t + phase / 100) };
      const { measures, expectations } = judgeSynthetic(
        { duration: 1e-3, spans: 50, signals: { x } },
        Object.fromEntries(never.map((each, i) => [`m${i}`, `min(${each})`])),
        ['always(abs(x) >= x and abs(x) >= -x)', 'min(abs(x)) == 0', 'max(sqrt(x > 0 ? x : 0)) > 0'],
      );
      expect(measures.filter(({ value }) => !(value! >= 0))).toEqual([]);
      expect(expectations.filter(({ passed }) => !passed)).toEqual([]);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 40 });
});

test('the rounding of an open phase, or of a difference, is zero in whatever is made of it', () => {
  const measure = { a: 'i2t(ic)', b: 'peak(ic) / (1 A)', c: '0.1 + 0.2 - 0.3', d: 'max(ia * 1e-20, 0.2 s)' };
  expect(judgeSynthetic(ramps, measure).measures.map(({ value }) => value)).toEqual([0, 0, 0, -5e-20]);
});

test('an extreme that passes zero only by rounding is zero, and one that stays short of it is kept', () => {
  const measure = { past: 'max(ia + 5e-11 A)', short: 'max(ia - 5e-11 A)', further: 'max(ia + 5e-9 A)' };
  expect(judgeSynthetic(ramps, measure).measures.map(({ value }) => value)).toEqual([0, -5e-11, 5e-9]);
});

test('a never that holds does not read as a failure', () => {
  expect(judged('never(speed > 3000 rpm)')).toMatchObject({ passed: true, detail: 'false throughout' });
  expect(judged('never(speed > 1000 rpm)')).toMatchObject({ passed: false, detail: 'first true at 200 ms' });
});

test.each([
  ['a band as wide as the step', (t: number) => 100 - 2 * Math.exp(-50 * t), 1],
  ['a band of over half the step', (t: number) => 100 - 3 * Math.exp(-50 * t), 1],
  ['a band well inside the step', (t: number) => 100 - 20 * Math.exp(-50 * t), 0],
  ['a disturbance', (t: number) => 100 - 1000 * t * Math.exp(-50 * t), 0],
])('settlingTime gives its note or none for %s', (_, at, notes) => {
  const run = new SyntheticRun({ duration: 1, signals: { x: { unit: '', at } } });
  const measure = { settling: 'settlingTime(x, 100, 2 %)' };
  const judge = new Judge({ measure, expect: [], duration: 1, places: {}, file: '' }, run);
  run.play(judge.observers);
  expect(judge.notes()).toHaveLength(notes);
});
