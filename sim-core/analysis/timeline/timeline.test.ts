import { describe, expect, test } from 'vitest';
import { parseEvent } from '../../scenario/events.ts';
import { runScenario } from '../../session/session.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { csvHeader, csvRows } from '../trace/csv.ts';
import { Recorder } from '../trace/recorder.ts';
import { exportStretch } from './export.ts';
import { assess, circuitAt } from './inspect.ts';
import { Reader } from './reader.ts';
import { Replay } from './replay.ts';
import { example, finish, runTo, simulationsOf } from './testing/runs.ts';
import { Timeline, type Recording } from './timeline.ts';
import type { BandTrace, LineTrace } from './trace.ts';

const create = await simulationsOf('load-step');
const SLOWER = parseEvent({ set: { 'fw.setpoint': 1000 } });
const SHORT = parseEvent({ fault: 'short', between: ['a', 'b'], resistance: '0.2 ohm', inductance: '10 uH' });

function tracking(names: string[], make = create): Timeline {
  const timeline = new Timeline(make);
  timeline.track(names);
  return timeline;
}

function windowOf(recording: Recording, name: string, from: number, to: number, columns = 600) {
  return finish(new Reader(recording).window({ names: [name], from, to, columns })).traces[name];
}

/** What a plain recorder sees of a run that nothing else watches, stops or restores. */
function plainSamples(simulation: Simulation, name: string, every: number, from: number, to: number) {
  const samples: [time: number, value: number][] = [];
  const recorder = new Recorder([simulation.probe(name)], every, ({ time, values }) =>
    time.forEach((each, i) => each >= from && each <= to && samples.push([each, values[0][i]])),
  );
  simulation.observe(recorder);
  simulation.runUntil(to + every);
  recorder.flush();
  return samples;
}

describe('a window that is simulated again', () => {
  test.each(['va', 'ibus', 'al', 'fw.duty', 'reg.PVAL1'])(
    'equals the original run for %s, which was not tracked',
    (name) => {
      const [from, to] = [0.1103, 0.1143];
      const original = tracking([name]);
      const later = tracking([]);
      for (const timeline of [original, later]) {
        runTo(timeline, 0.1).apply(SLOWER);
        runTo(timeline, 0.12);
      }
      runTo(later, 0.2).apply(SHORT);
      runTo(later, 0.25).track([name]);
      const [first, again] = [original, later].map(
        (each) => windowOf(each, name, from, to, 700) as LineTrace,
      );
      // A pause cuts a segment in two, so only what jumps is sure to have the same points.
      const changes = ({ times, values }: LineTrace) =>
        [...times].flatMap((time, i) =>
          time === times[i + 1] && Math.abs(values[i + 1] - values[i]) > 1e-6
            ? [[time, values[i + 1].toFixed(9)]]
            : [],
        );
      expect(changes(first).length).toBeGreaterThan(0);
      expect(changes(again)).toEqual(changes(first));
    },
  );

  test('holds the values that a plain recorder saw, with what was done by hand', () => {
    const timeline = tracking([]);
    const edit = runTo(timeline, 0.0571).apply(SLOWER);
    runTo(timeline, 0.2).track(['ia']);
    const plain = create();
    plain.apply(edit);
    const samples = plainSamples(plain, 'ia', 1e-6, 0.06, 0.07);
    const reader = new Reader(timeline);
    for (const [time, value] of samples.filter((_, i) => i % 1000 === 0)) {
      const [{ first }] = finish(reader.statistics({ names: ['ia'], from: time, to: time + 1e-5 }));
      expect(first).toBeCloseTo(value, 10);
    }
    const [whole] = finish(reader.statistics({ names: ['ia'], from: 0.06, to: 0.07 }));
    const values = samples.map(([, value]) => value);
    const mean = (list: number[]) => list.reduce((sum, each) => sum + each) / list.length;
    expect(whole.mean).toBeCloseTo(mean(values), 3);
    expect(whole.rms).toBeCloseTo(Math.sqrt(mean(values.map((value) => value ** 2))), 3);
    expect(whole.max).toBeGreaterThanOrEqual(Math.fround(Math.max(...values)));
    expect(whole.max).toBeCloseTo(Math.max(...values), 1);
  });

  test('shows a dead time to the bus cycle, and the diode that conducts in it', async () => {
    const timeline = runTo(tracking([], await simulationsOf('sine-dead-time')), 0.4);
    timeline.track(['ah', 'al']);
    const edges = (name: string, level: number) => {
      const { times, values } = windowOf(timeline, name, 0.35, 0.3502) as LineTrace;
      return [...times].filter((time, i) => time === times[i - 1] && values[i] === level);
    };
    const [off] = edges('ah', 0);
    // The firmware sets 16 cycles of 8 MHz.
    expect(edges('al', 1).find((time) => time > off)! - off).toBeCloseTo(2e-6, 12);

    const [before, within] = [-1e-9, 1e-9].map((shift) =>
      finish(circuitAt(new Replay(timeline), off + shift))!,
    );
    expect(before.switches & 0b11).toBe(0b01);
    expect(within.switches & 0b11).toBe(0);
    // Current into the motor comes up through the low diode.
    expect(within.diodes & 0b11).toBe(within.currents[0] > 0 ? 0b10 : 0b01);
  });

  test('is exported as the command line would write it', () => {
    const timeline = runTo(tracking([]), 0.1);
    const simulation = create();
    const probes = ['ia', 'ah'].map((name) => simulation.probe(name));
    let expected = '';
    const recorder = new Recorder(
      probes,
      1e-5,
      (block) => (expected += new TextDecoder().decode(csvRows(block))),
    );
    simulation.observe(recorder);
    simulation.runUntil(0.1);
    recorder.flush();
    const { bytes } = finish(
      exportStretch(new Replay(timeline), 'csv', { names: ['ia', 'ah'], from: 0.05, to: 0.06 }, 1e-5),
    );
    expect(new TextDecoder().decode(bytes)).toBe(
      `${csvHeader(probes)}${expected.split('\n').slice(5000, 6001).join('\n')}\n`,
    );
  });

  test('is refused for export if it would not fit in memory', () => {
    const stretch = { names: ['ia'], from: 0, to: 600 };
    expect(() => finish(exportStretch(new Replay(tracking([])), 'csv', stretch, 1e-6))).toThrow(
      /600,000,000 rows/,
    );
  });
});

describe('a spike', () => {
  test.each([true, false])(
    'of 100 ns shows in a whole run, whether tracked from the start (%s) or not',
    (early) => {
      const timeline = tracking(early ? ['pin.PTA3', 'ibus'] : []);
      runTo(timeline, 0.4321).apply(
        parseEvent({ fault: 'pin-pulse', pin: 'PTA3', level: 1, width: '100 ns' }),
      );
      runTo(timeline, 0.7).apply(SHORT);
      runTo(timeline, 1);
      // A held run has no tapes, so this comes from the overview.
      const held = timeline.hold();
      held.track(['pin.PTA3', 'ibus']);
      const pin = windowOf(held, 'pin.PTA3', 0, 1, 50) as BandTrace;
      expect([...pin.times].filter((_, i) => pin.max[i] === 1)).toEqual([expect.closeTo(0.4321, 1)]);
      // The comparator's level is 8 A, and the gates are off within 375 ns, at 1.2 A/µs.
      const surge = Math.max(...(windowOf(held, 'ibus', 0, 1, 50) as BandTrace).max);
      expect(surge).toBeGreaterThan(8);
      expect(surge).toBeLessThan(8.5);
    },
  );
});

describe('rewinding', () => {
  test('gives the run in which the later edits were never made', () => {
    const rewound = tracking(['speed']);
    const kept = runTo(rewound, 0.05).apply(SLOWER);
    runTo(rewound, 0.11).apply(SHORT);
    runTo(rewound, 0.2).rewind(0.1);
    expect(rewound.time).toBeCloseTo(0.1, 5);
    const other = rewound.apply(parseEvent({ set: { 'supply.voltage': '10 V' } }));
    runTo(rewound, 0.25);

    const straight = new Timeline(create, [kept, other]);
    straight.track(['speed']);
    runTo(straight, 0.25);
    expect(rewound.time).toBe(straight.time);
    for (const name of ['ia', 'speed', 'vbus', 'fw.idle_count']) {
      const [ours, theirs] = [rewound, straight].map(({ simulation, time }) =>
        simulation.probe(name).valueAt(time),
      );
      expect(ours).toBe(theirs);
    }
    expect(rewound.log.events()).toEqual(straight.log.events());
    const [ours, theirs] = [rewound, straight].map(
      (each) => (windowOf(each, 'speed', 0, 0.25, 100) as BandTrace).min,
    );
    ours.forEach((value, i) => expect(value).toBeCloseTo(theirs[i], 3));
  });

  test('leaves a held run as it was', () => {
    const timeline = tracking(['speed']);
    runTo(timeline, 0.1).apply(SHORT);
    const held = runTo(timeline, 0.2).hold();
    timeline.rewind(0);
    runTo(timeline, 0.2);
    const lastSpeed = (recording: Recording) =>
      finish(new Reader(recording).statistics({ names: ['speed'], from: 0.19, to: 0.2 }))[0].last;
    expect(lastSpeed(held)).toBe(0);
    expect(lastSpeed(timeline)).toBeGreaterThan(1900);
  });

  test('is judged as a scenario with the remaining edits would be', async () => {
    const timeline = tracking([]);
    runTo(timeline, 0.2).apply(SHORT);
    runTo(timeline, 0.25).rewind(0.18);
    const edit = timeline.apply(SLOWER);
    runTo(timeline, 0.35);
    const scenario = await example('load-step');
    const expected = await runScenario({ ...scenario, events: [...scenario.events, edit] });
    expect(expected.passed).toBe(false);
    expect(finish(assess(timeline))).toEqual(expected);
  });
});
