import { describe, expect, test } from 'vitest';
import { judgeSynthetic, type Setup } from '../testing/synthetic.ts';

const { PI, sin, cos, exp, sqrt, log } = Math;
const measured = (setup: Setup, expression: string) => judgeSynthetic(setup, { it: expression }).measures[0];

function expectValue(setup: Setup, expression: string, value: number, unit: string, tolerance = 1e-6) {
  const result = measured(setup, expression);
  expect(result.problem).toBeUndefined();
  expect(result.unit).toBe(unit);
  expect(Math.abs(result.value! - value)).toBeLessThanOrEqual(tolerance * Math.abs(value) + 1e-12);
}

describe('a sine of 3 A at 50 Hz on 1 A', () => {
  const w = 100 * PI;
  // 997 spans, so that no extreme, crossing or window bound falls between two of them.
  const sine: Setup = {
    duration: 0.1,
    spans: 997,
    signals: {
      ia: { unit: 'A', at: (t) => 1 + 3 * sin(w * t) },
      ib: { unit: 'A', at: (t) => 3 * cos(w * t) },
      va: { unit: 'V', at: (t) => 10 * sin(w * t - PI / 3) },
    },
  };

  test.each<[string, number, string]>([
    ['max(ia)', 4, 'A'],
    ['min(ia)', -2, 'A'],
    ['peak(-ia)', 4, 'A'],
    ['max(abs(ia), 12 ms, 18 ms)', 2, 'A'],
    ['max(ia, 0, 2.5 ms)', 1 + 3 / sqrt(2), 'A'],
    ['ripple(ia)', 6, 'A'],
    ['mean(ia)', 1, 'A'],
    ['mean(ia, 90 ms)', 1 - 6 / PI, 'A'],
    ['mean(abs(ib))', 6 / PI, 'A'],
    ['rms(ia)', sqrt(5.5), 'A'],
    ['std(ia + 1e6 A)', 3 / sqrt(2), 'A'],
    ['i2t(ia)', 0.55, 'A^2*s'],
    ['integral(ia^2)', 0.55, 'A^2*s'],
    ['integral(ia)', 0.1, 'A*s'],
    ['mean(va * ia)', 7.5, 'W'],
    ['integral(va * ia)', 0.75, 'J'],
    ['max(ib * (ia - 1 A))', 4.5, 'A^2'],
    ['min(hypot(ia - 1 A, ib))', 3, 'A'],
    ['mean(sqrt(ib^2))', 6 / PI, 'A'],
    ['mean(1 A / (ib + 5 A))', 1 / 4, ''],
    ['min(max(abs(ia - 1 A), abs(ib)))', 3 / sqrt(2), 'A'],
    ['mean(max(ib, 0 A))', 3 / PI, 'A'],
    ['mean(ib > 0 ? ib : 0)', 3 / PI, 'A'],
    ['mean(ib * cos(time * 50 Hz * 2 pi))', 1.5, 'A'],
    ['at(ia, 1 ms)', 1 + 3 * sin(0.1 * PI), 'A'],
    ['at(ib, 0)', 3, 'A'],
    ['at(ib, 100 ms)', 3, 'A'],
    ['final(ib)', 3, 'A'],
    ['final(ia, 0, 1 ms)', 1 + 3 * sin(0.1 * PI), 'A'],
    ['final(ia, 0.9999 ms, 1 ms)', 1 + 3 * sin(0.1 * PI), 'A'],
    // The root has no value for half of the run, which does not matter at its end.
    ['final(sqrt(ib * 3 A))', 3, 'A'],
    ['first(ia > 2.5 A)', 1 / 600, 's'],
    ['first(ia == 2.5 A, 5 ms)', 5 / 600, 's'],
    ['first(ia > 2.5 A, 5 ms)', 0.005, 's'],
    ['first(ia < 1 A and ib > 0)', 0.015, 's'],
    ['at(ib, first(ia > 2.5 A))', 1.5 * sqrt(3), 'A'],
    ['min(ia, first(ib < 0), first(ib < 0) + 5 ms)', 1, 'A'],
    ['max(ia - mean(ia, 0, 20 ms), 20 ms)', 3, 'A'],
    ['count(ia > 3.999 A)', 5, ''],
    ['count(ib > 0)', 5, ''],
    ['count(ib == 1 A)', 10, ''],
    ['edges(ib > 0)', 10, ''],
    ['mean(ia > 2.5 A)', 1 / 3, ''],
    ['frequency(ib > 0)', 50, 'Hz'],
    ['delay(ib < 0, ia < 1 A)', 0.005, 's'],
    ['max(max(ia), max(ib), 3.5 A)', 4, 'A'],
  ])('%s', (expression, value, unit) => expectValue(sine, expression, value, unit));

  test('an extreme is found inside a span, with its time', () => {
    const hump: Setup = { duration: 1, spans: 1, signals: { x: { unit: 'A', at: (t) => t - t ** 3 } } };
    const { value, time } = measured(hump, 'max(x)');
    expect(value).toBeCloseTo(2 / sqrt(27), 12);
    expect(time).toBeCloseTo(1 / sqrt(3), 12);
    expectValue(hump, 'max(x^2)', 4 / 27, 'A^2');
    expectValue(hump, 'i2t(x)', 1 / 3 - 2 / 5 + 1 / 7, 'A^2*s', 1e-12);
  });
});

describe('step responses', () => {
  const tau = 0.02;
  const [zeta, wn] = [0.3, 200];
  const wd = wn * sqrt(1 - zeta ** 2);
  const ringing = (t: number) => 1 - exp(-zeta * wn * t) * (cos(wd * t) + ((zeta * wn) / wd) * sin(wd * t));
  const after = (t: number) => Math.max(0, t - 0.1);
  const steps: Setup = {
    duration: 0.5,
    spans: 2000,
    signals: {
      up: { unit: 'rpm', at: (t) => 2000 - 1500 * exp(-after(t) / tau) },
      down: { unit: 'rpm', at: (t) => -1000 + 3000 * exp(-after(t) / tau) },
      ring: { unit: 'rpm', at: (t) => 1000 + 1000 * ringing(after(t)) },
      swing: { unit: 'rpm', at: (t) => 2000 + 100 * sin(40 * PI * t) },
    },
  };
  const overshoot = 100 * exp((-PI * zeta) / sqrt(1 - zeta ** 2));

  test.each<[string, number, string]>([
    ['riseTime(up, 2000 rpm, 100 ms)', tau * log(9), 's'],
    ['riseTime(down, -1 krpm)', tau * log(9), 's'],
    ['overshoot(ring, 2000 rpm, 100 ms)', overshoot, '%'],
    ['overshoot(-ring, -2000 rpm)', overshoot, '%'],
    ['overshoot(up, 2000 rpm)', 0, '%'],
    ['settlingTime(up, 2000 rpm, 2 %, 100 ms)', tau * log(1500 / 40), 's'],
    ['settlingTime(down, -1000 rpm, 30 rpm)', 0.1 + tau * log(100), 's'],
    ['settlingTime(swing, 2000 rpm, 6 %)', 0, 's'],
    ['iae(up, 2000 rpm, 100 ms)', 1500 * tau, 'rpm*s'],
    ['iae(swing, 2000 rpm)', (0.5 * 200) / PI, 'rpm*s'],
    ['steadyError(swing, 2010 rpm)', 10, 'rpm'],
    ['steadyError(up, 2000 rpm, 100 ms, 120 ms)', 1500 * (1 - exp(-1)), 'rpm'],
  ])('%s', (expression, value, unit) => expectValue(steps, expression, value, unit));

  test('the overshoot is timed at half a damped period', () => {
    expect(measured(steps, 'overshoot(ring, 2000 rpm)').time).toBeCloseTo(0.1 + PI / wd, 6);
  });

  test('settling waits for the last excursion, not the first entry', () => {
    // The third extreme is 5.2 % of the step from the target, and the fourth 1.9 %.
    const { value } = measured(steps, 'settlingTime(ring, 2000 rpm, 40 rpm, 100 ms)');
    expect(value).toBeGreaterThan((3 * PI) / wd);
    expect(value).toBeLessThan((4 * PI) / wd);
    expect(ringing(value!)).toBeCloseTo(1.04, 6);
  });

  test.each([
    ['settlingTime(up, 2100 rpm, 2 %)', /never settled.*outside its band at 500 ms$/],
    ['settlingTime(swing, 2000 rpm, 2 %)', /never settled.*last tenth/],
    ['riseTime(up, 3000 rpm)', /had not made 90 % of its step by 500 ms/],
    ['overshoot(swing, 2000 rpm)', /starts at its target/],
    ['first(up > 3000 rpm)', /up > 3000 rpm never held from 0 s to 500 ms/],
    ['mean(up, 400 ms, 600 ms)', /needs the run up to 600 ms, but it ended at 500 ms/],
    ['mean(up, 600 ms)', /empty window/],
    ['mean(up, first(up > 3000 rpm))', /never held/],
    ['mean(up, first(up > 1000 rpm) - 50 ms)', /had passed/],
    ['mean(up / (up > 1000 rpm))', /no value at 0 s/],
    ['mean(sqrt(down))', /no value at 121\./],
    ['1 / count(up > 3000 rpm)', /divides by zero/],
  ])('%s is undefined, and says why', (expression, reason) => {
    const { value, problem } = measured(steps, expression);
    expect(value).toBeUndefined();
    expect(problem).toMatch(reason);
  });
});

describe('harmonic distortion', () => {
  const distorted = (angle: number) => 2 + 5 * sin(angle + 1) + 0.4 * sin(5 * angle) + 0.3 * cos(7 * angle);
  const steady: Setup = {
    duration: 0.11,
    spans: 11_000,
    signals: {
      ia: { unit: 'A', at: (t) => distorted(100 * PI * t) },
      chopped: { unit: 'A', at: (t) => distorted(100 * PI * t) + sin(2 * PI * 16_000 * t) },
      square: { unit: '', kind: 'digital', at: (t) => Number((t * 50) % 1 < 0.5) },
      flat: { unit: 'A', at: () => 1 },
    },
  };

  test('counts whole periods, and neither the mean nor PWM ripple', () => {
    expectValue(steady, 'thd(ia, 50 Hz)', 10, '%');
    expectValue(steady, 'thd(ia, 50 Hz, 13 ms, 33 ms)', 10, '%');
    expectValue(steady, 'thd(chopped, 50 Hz)', 10, '%', 1e-4);
  });

  test('a square wave has its odd harmonics', () => {
    const odd = Array.from({ length: 19 }, (_, i) => (2 * i + 3) ** -2);
    expectValue(steady, 'thd(square, 50 Hz)', 100 * sqrt(odd.reduce((a, b) => a + b)), '%', 1e-4);
  });

  test.each([1, -1])('follows a rotor that gains speed, direction %d', (direction) => {
    const turns = (t: number) => direction * (30 * t + 400 * t * t);
    const signals = {
      ia: { unit: 'A', at: (t: number) => distorted(2 * PI * turns(t)) },
      angle: { unit: 'deg', at: (t: number) => 360 * turns(t) },
    };
    expectValue({ duration: 0.1, spans: 2000, signals }, 'thd(ia)', 10, '%', 1e-3);
  });

  test('is undefined without a whole period or a fundamental', () => {
    expect(measured(steady, 'thd(ia, 50 Hz, 0, 19 ms)').problem).toMatch(/no whole period/);
    expect(measured(steady, 'thd(flat, 50 Hz)').problem).toMatch(/no fundamental/);
  });
});

describe.each([false, true])('events, told late: %s', (lateEvents) => {
  const text = [...'OK\r\nERR OK'].map((letter, i) => ({
    kind: 'serial' as const,
    time: 0.6 + i / 100,
    value: letter.charCodeAt(0),
  }));
  const run: Setup = {
    duration: 1,
    spans: 8,
    lateEvents,
    signals: {
      ibus: { unit: 'A', at: (t) => 20 * t },
      ah: { unit: '', kind: 'digital', at: (t) => Number((t * 4) % 1 < 0.5) },
      'fw.state': { unit: '', kind: 'stepped', at: (t) => Math.floor(t * 4) },
    },
    events: [
      { kind: 'trip', time: 0.1 },
      { kind: 'fault', time: 0.39 },
      { kind: 'comparator', time: 0.401 },
      { kind: 'trip', time: 0.403 },
      { kind: 'shoot-through', time: 0.4, toldAt: 0.99 },
      ...text,
    ],
  };

  test.each<[string, number, string]>([
    ['count(trip)', 2, ''],
    ['count(trip, 200 ms)', 1, ''],
    ['count(reset)', 0, ''],
    ['count(shootThrough) + count(shoot-through)', 2, ''],
    ['first(trip, 200 ms)', 0.403, 's'],
    ['tripLatency()', 0.002, 's'],
    ['tripLatency(300 ms, 500 ms)', 0.002, 's'],
    ['tripLatency(shootThrough)', 0.003, 's'],
    ['count(trip, first(fault) - 300 ms)', 2, ''],
    ['tripLatency(fault)', 0.013, 's'],
    ['tripLatency(ibus > 8 A)', 0.003, 's'],
    ['max(ibus, 0, first(fault) + 200 ms)', 11.8, 'A'],
    ['count(ah)', 3, ''],
    ['count(not ah)', 4, ''],
    ['edges(ah)', 7, ''],
    ['edges(fw.state)', 3, ''],
    ['at(fw.state, 500 ms)', 2, ''],
    ['final(fw.state, 0, 500 ms)', 1, ''],
    ['first(fw.state & 2)', 0.5, 's'],
    ['count(received("OK"))', 2, ''],
    ['first(received("OK\\r\\n"))', 0.63, 's'],
    ['received("ERR")', 1, ''],
    ['received("ERR", 650 ms)', 0, ''],
    ['always(ibus < 21 A)', 1, ''],
    ['never(trip)', 0, ''],
  ])('%s', (expression, value, unit) => expectValue(run, expression, value, unit, 1e-9));

  test('a window that opens further back than events are held is undefined, not short of some', () => {
    const trips = Array.from({ length: 100 }, (_, i) => ({ kind: 'trip' as const, time: (i + 0.5) / 1000 }));
    const busy = { ...run, events: [...trips, { kind: 'fault' as const, time: 0.5 }] };
    expectValue(busy, 'count(trip, first(fault) - 450 ms)', 50, '');
    expect(measured(busy, 'count(trip, first(fault) - 490 ms)').problem).toMatch(/had passed/);
  });

  test('a latency without a trip is undefined', () => {
    expect(measured(run, 'tripLatency(ibus > 9 A)').problem).toMatch(/no trip from 450 ms to 1 s/);
    expect(measured(run, 'tripLatency(500 ms)').problem).toMatch(/no comparator event/);
  });
});
