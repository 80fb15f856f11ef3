import { describe, expect, test } from 'vitest';
import type { SignalInfo } from '../../../sim-core/base/observer.ts';
import type { Trace } from '../../../sim-core/analysis/timeline/trace.ts';
import { withMoved, withSignal } from './arrangement.ts';
import { rangeAround, timeTicks, valueTicks } from './axis.ts';
import { edgesOf, outlineOf, readingAt } from './readings.ts';

describe('axes', () => {
  test('times are labelled in one unit', () => {
    expect(timeTicks([0, 0.4], 5)).toMatchObject({
      labels: ['0 ms', '100 ms', '200 ms', '300 ms', '400 ms'],
      caption: '',
    });
  });

  test('a microsecond late in a run counts from a round time that is named', () => {
    const { labels, values, caption } = timeTicks([59.1234561, 59.1234581], 5);
    expect(caption).toBe('59.12345 s +');
    expect(labels).toEqual(['6.5 µs', '7.0 µs', '7.5 µs', '8.0 µs']);
    expect(values[0]).toBeCloseTo(59.1234565, 12);
  });

  test('a triggered window counts from its trigger', () => {
    expect(timeTicks([1.499, 1.503], 4, 1.5).labels).toEqual(['−1 ms', '0 ms', '1 ms', '2 ms', '3 ms']);
  });

  test('small torques are in mN·m', () => {
    expect(valueTicks([-0.06, 0.12], 4, 'N*m')).toMatchObject({
      labels: ['−50', '0', '50', '100'],
      title: 'mN·m',
    });
  });

  test('a live range stands still until the data leaves it or shrinks', () => {
    const before = [-10, 10] as const;
    expect(rangeAround([-7, 9], before)).toBe(before);
    expect(rangeAround([-7, 11], before)[1]).toBeGreaterThan(11);
    expect(rangeAround([-1, 1], before)[1]).toBeLessThan(2);
    expect(rangeAround([0, 1e-15]).map(Math.round)).toEqual([-1, 1]);
  });
});

describe('traces', () => {
  const line: Trace = {
    form: 'line',
    times: Float64Array.of(0, 2, 2, 3),
    values: Float64Array.of(0, 4, 9, 9),
  };
  const band: Trace = {
    form: 'band',
    times: Float64Array.of(0, 1, 2, 3, 4, 5),
    min: Float32Array.of(1, 1, 1, 1, NaN, -2),
    max: Float32Array.of(1, 7, 1, 1, NaN, 2),
  };

  test('are read between their points, after a jump, and not beyond their ends', () => {
    expect([0.5, 2, 3, 3.1].map((time) => readingAt(line, time)?.[0])).toEqual([1, 9, 9, undefined]);
    expect([0.8, 9].map((time) => readingAt(band, time))).toEqual([[1, 7], undefined]);
    expect(edgesOf([line, band])).toEqual([2]);
  });

  test("a band's outline keeps its spike and its ends, and is open across a gap", () => {
    const { x, y } = outlineOf(band);
    expect([...x].map((time, i) => `${time}:${y[i]}`).join(' ')).toBe(
      '0:1 1:7 2:1 3:1 3:1 0:1 5:NaN 5:2 5:-2',
    );
  });
});

describe('plots', () => {
  const units = {
    ia: 'A',
    ib: 'A',
    ibus: 'A',
    va: 'V',
    vn: 'V',
    ea: 'V',
    speed: 'rpm',
    'fw.goal': 'rpm',
    'fw.kp': '',
    ah: '',
  };
  const known = new Map(
    Object.entries(units).map(([name, unit]): [string, SignalInfo] => [
      name,
      { name, unit, kind: name === 'ah' ? 'digital' : 'analog', group: 'plant' },
    ]),
  );

  test('a signal joins those of its sort, and lanes stay at the bottom', () => {
    const plots = ['ah', ...Object.keys(units)].reduce(
      (all, name) => withSignal(all, name, known),
      [] as readonly (readonly string[])[],
    );
    expect(plots).toEqual([
      ['ia', 'ib'],
      ['ibus'],
      ['va', 'vn'],
      ['ea'],
      ['speed', 'fw.goal'],
      ['fw.kp'],
      ['ah'],
    ]);
  });

  test('a signal moves out of a plot, and then into the next', () => {
    const apart = withMoved([['ia', 'ib'], ['ibus']], 'ia', 1);
    expect(apart).toEqual([['ib'], ['ia'], ['ibus']]);
    expect(withMoved(apart, 'ia', 1)).toEqual([['ib'], ['ibus', 'ia']]);
    expect(withMoved(apart, 'ib', -1)).toEqual(apart);
  });
});
