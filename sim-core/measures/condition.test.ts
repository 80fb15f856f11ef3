import { expect, test } from 'vitest';
import { compileCondition } from './condition.ts';
import { SyntheticRun, type Setup } from './testing/synthetic.ts';

const setup: Setup = {
  duration: 1,
  spans: 4,
  signals: {
    speed: { unit: 'rpm', at: (t) => 10_000 * t },
    ia: { unit: 'A', at: (t) => 8 * t },
    hump: { unit: 'A', at: (t) => 1 - 100 * (t - 0.6) ** 2 },
    hallA: { unit: '', kind: 'digital', at: (t) => Number(t > 0.5) },
  },
  events: [
    { kind: 'trip', time: 0.1 },
    { kind: 'trip', time: 0.55 },
  ],
};

function firstTrue(text: string): number {
  const run = new SyntheticRun(setup);
  const condition = compileCondition(text, run, { measure: { heat: 'i2t(ia)' }, duration: 1 });
  let found = Infinity;
  run.play(condition.history ? [condition.history] : [], (start, end) => {
    found = condition.firstTrue(start, end);
    expect(condition.firstTrue(start, end)).toBe(found);
    return found < Infinity;
  });
  return found;
}

test.each<[string, number]>([
  ['speed > 3000 rpm', 0.3],
  ['speed < 3000 rpm', 0],
  ['speed == 4000 rpm', 0.4],
  ['hump > 0.99 A', 0.59],
  ['abs(hump) < 0.19 A and time > 550 ms', 0.69],
  ['hallA', 0.5],
  ['not hallA and ia > 1 A or speed > 9 krpm', 0.125],
  ['ia * ia > 16 A^2', 0.5],
  // Measures stand for their values so far.
  ['i2t(ia) > 0.576 A^2*s', 0.3],
  ['heat > 0.576 A^2*s', 0.3],
  ['mean(ia, 200 ms) > 4 A', 0.8],
  ['max(max(hump), min(ia)) > 0.99 A', 0.59],
  ['count(trip) == 2', 0.55],
  ['count(trip) == 2 and hump > 0.99 A', 0.59],
  ['time > first(trip) + 220 ms', 0.32],
  ['ia > 3 * mean(ia, 0, 300 ms) and time > 300 ms', 0.45],
])('%s first holds at %d s', (text, time) => {
  expect(firstTrue(text)).toBeCloseTo(time, 10);
});

test('a condition that never holds gives no time', () => {
  expect(['hump > 1.01 A', 'first(reset) > 0'].map(firstTrue)).toEqual([Infinity, Infinity]);
});

test('a value is not a condition', () => {
  expect(() => firstTrue('speed')).toThrow(/not a condition/);
});

test("a condition's history is saved and restored as plain data", () => {
  const run = new SyntheticRun(setup);
  const [original, copy] = [0, 1].map(() =>
    compileCondition('count(trip) == 2 and i2t(ia) > 4.608 A^2*s', run),
  );
  let found = Infinity;
  run.play([original.history!], (start, end) => {
    if (start < 0.5) return false;
    copy.history!.restore(structuredClone(original.history!.save()));
    found = copy.firstTrue(start, end);
    return true;
  });
  expect(found).toBeCloseTo(0.6, 10);
});
