import { lastValueFrom, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import type { ControllerFactory } from '../../mcu/controller.ts';
import { functionController } from '../../mcu/controllers/function-controller.ts';
import { runScenario } from '../../session/session.ts';
import { startRun, type RunOptions } from '../../session/run.ts';
import { prepareSimulation } from '../../engine/simulation.ts';
import { RL, scenarioOf } from '../../engine/testing/bench.ts';
import { exportStretch } from '../timeline/export.ts';
import { Replay } from '../timeline/replay.ts';
import { finish } from '../timeline/testing/runs.ts';
import { Timeline } from '../timeline/timeline.ts';

const chopper = (ah: number) =>
  functionController({ period: 1e-4, control: () => ({ ah, al: 1 - ah, bl: 1 }) });

async function recorded(record: object, controller: ControllerFactory, options: RunOptions = {}) {
  const scenario = await scenarioOf({ ...RL, duration: '20 ms', record });
  const run = await startRun(scenario, { controller, ...options });
  const [blocks, events] = await Promise.all([
    lastValueFrom(run.samples$.pipe(toArray())),
    lastValueFrom(run.events$.pipe(toArray())),
  ]);
  const rows = blocks.flatMap(({ time, values }) =>
    Array.from(time, (at, row) => [at, ...values.map((column) => column[row])]),
  );
  return {
    scenario,
    run,
    rows,
    notes: events.filter(({ kind }) => kind === 'note').map(({ message }) => message),
  };
}

test("a row of means holds the closed form's mean over the interval that ends at its time", async () => {
  const { rows } = await recorded({ every: '0.5 ms', mode: 'mean', signals: ['ia'] }, chopper(1));
  const charge = (t: number) => 6 * (t + 1e-3 * Math.exp(-t / 1e-3));
  expect(rows).toEqual(
    Array.from({ length: 40 }, (_, k) => [
      expect.closeTo((k + 1) * 5e-4, 12),
      expect.closeTo((charge((k + 1) * 5e-4) - charge(k * 5e-4)) / 5e-4, 3),
    ]),
  );
});

test('the mean of a gate is its duty, and pacing changes no bit of a mean', async () => {
  const record = { every: '1 ms', mode: 'mean', signals: ['ah', 'va', 'ibus'] };
  const { rows, notes } = await recorded(record, chopper(0.25));
  for (const [, ah, va] of rows) expect([ah, va]).toEqual([expect.closeTo(0.25, 9), expect.closeTo(3, 4)]);
  expect([rows.length, notes]).toEqual([20, []]);
  expect((await recorded(record, chopper(0.25), { pace: 0.037 })).rows).toEqual(rows);
});

test.each([
  ['1 ms', /every 1 ms, are in step with the PWM of 10 kHz: ah averages 0 in them, but truly 0.25\./],
  ['50 us', /ah averages 0.5 in them, but truly 0.25/],
  ['20 us', /ah averages 0.4 in them, but truly 0.25/],
])('rows every %s misstate the mean of a PWM, and get a note', async (every, text) => {
  const { scenario, run, notes } = await recorded({ every, signals: ['ia', 'ah'] }, chopper(0.25));
  expect(notes).toEqual([expect.stringMatching(text)]);
  const result = await run.result;
  expect(result).toEqual(await runScenario(scenario, { controller: chopper(0.25) }));
  expect(run.withRowNotes(result).eventCounts).toMatchObject({ note: 1, warning: 0 });
});

test.each([
  ['1 us', 'va'],
  ['61.803 us', 'va'],
  ['1.61803 ms', 'va'],
  ['1 ms', 'ia'],
])('rows every %s of %s get no note', async (every, signal) => {
  expect((await recorded({ every, signals: [signal] }, chopper(0.25))).notes).toEqual([]);
});

test('a row that happens to hit a lone pulse gets no note', async () => {
  const control = ({ time }: { time: number }) => ({ al: Math.abs(time - 5e-3) < 1e-9 ? 0.1 : 0 });
  const controller = functionController({ period: 1e-4, control });
  expect((await recorded({ every: '0.2 ms', signals: ['al'] }, controller)).notes).toEqual([]);
});

test('rows are found to be in step with a PWM whose period the controller does not tell', async () => {
  const silent: ControllerFactory = (...given) =>
    Object.assign(chopper(0.25)(...given), { pwmPeriod: undefined });
  const { notes } = await recorded({ every: '1 ms', signals: ['ah'] }, silent);
  expect(notes).toEqual([expect.stringContaining('ah averages 0 in them, but truly 0.25')]);
});

test('an export has the same means and the same note', async () => {
  const exported = async (mode: string) => {
    const scenario = await scenarioOf({ ...RL, record: { mode } });
    const timeline = new Timeline(await prepareSimulation(scenario, { controller: chopper(0.25) }));
    timeline.advance(0.02);
    return finish(
      exportStretch(new Replay(timeline), 'csv', { names: ['ah'], from: 0.0025, to: 0.015 }, 1e-3),
    );
  };
  const { bytes, note } = await exported('mean');
  const rows = Array.from({ length: 12 }, (_, k) => `${(k + 4) / 1000},0.25\n`);
  expect([new TextDecoder().decode(bytes), note]).toEqual([`time [s],ah\n${rows.join('')}`, undefined]);
  expect((await exported('sample')).note).toContain('ah averages 0 in them, but truly 0.25');
});
