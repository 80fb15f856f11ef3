import { filter, firstValueFrom, lastValueFrom, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { functionController } from '../mcu/controllers/function-controller.ts';
import { csvRows } from '../analysis/trace/csv.ts';
import { runScenario } from './session.ts';
import { RunCancelled, startRun, type Run, type RunOptions, type SimulationRun } from './run.ts';
import { example, RL, scenarioOf } from '../engine/testing/bench.ts';

const shortDrive = () =>
  example('speed-step', { duration: '40 ms', events: '[]', measure: '{}', expect: '[]' });
const nextTask = () => new Promise((resolve) => setTimeout(resolve, 5));
const stateOf = async (run: Run) => firstValueFrom(run.status$);

async function bytesOf(options: RunOptions, meddle?: (run: Run) => void) {
  const run = await startRun(await shortDrive(), options);
  meddle?.(run);
  const blocks = await lastValueFrom(run.samples$.pipe(toArray()));
  return { csv: Buffer.concat(blocks.map(csvRows)).toString(), result: await run.result };
}

test('paused, slowed and flat-out runs give the same bytes', async () => {
  const flatOut = await bytesOf({});
  expect(flatOut.csv.trimEnd().split('\n').at(-1)).toMatch(/^0\.04,/);
  expect(await bytesOf({ pace: 0.13 })).toEqual(flatOut);
  const stammer = (run: Run) =>
    run.samples$.subscribe(() => {
      run.send({ do: 'pause' });
      setTimeout(() => run.send({ do: 'resume' }), 1);
    });
  expect(await bytesOf({}, stammer)).toEqual(flatOut);
  expect(await runScenario(await shortDrive())).toEqual(flatOut.result);
});

test('a consumer that has not drained holds the run back', async () => {
  let release = () => {};
  const run = await startRun(await shortDrive(), {
    drain: () => new Promise((resolve) => (release = resolve)),
  });
  const { time } = await firstValueFrom(run.status$.pipe(filter(({ time }) => time > 0)));
  await nextTask();
  expect((await stateOf(run)).time).toBe(time);
  release();
  await nextTask();
  expect((await stateOf(run)).time).toBeGreaterThan(time);
});

test('a cancelled run completes its streams and rejects its result', async () => {
  const stop = new AbortController();
  const run = await startRun(await shortDrive(), { paused: true, signal: stop.signal });
  const states = lastValueFrom(run.status$.pipe(toArray()));
  await nextTask();
  stop.abort();
  await expect(run.result).rejects.toBeInstanceOf(RunCancelled);
  expect(await states).toEqual([
    { state: 'paused', time: 0 },
    { state: 'cancelled', time: 0 },
  ]);
  expect(() => run.send({ fault: 'supply-loss' })).toThrow('The run is over.');
});

test('a bad command is refused, and the run goes on', async () => {
  const run = await startRun(await shortDrive());
  expect(() => run.send({ do: 'halt' })).toThrow(/no command "halt"/);
  expect(() => run.send({ do: 'pace', pace: 0 })).toThrow(/above 0/);
  expect(() => run.send({ set: { 'fw.setpiont': 1 } })).toThrow(/Did you mean "(fw\.)?setpoint"/);
  expect((await run.result).time).toBe(0.04);
});

test("a failure in a user's code reaches the streams and the result", async () => {
  const controller = functionController({
    period: 1e-4,
    control: ({ time }) => ({ ah: time > 1e-3 ? NaN : 0 }),
  });
  const run = await startRun(await scenarioOf(RL), { controller });
  await expect(lastValueFrom(run.samples$)).rejects.toThrow(/gave ah: NaN/);
  await expect(run.result).rejects.toThrow(/gave ah: NaN/);
});

test('a shoot-through that outlasts the run is still counted, once', async () => {
  const scenario = await scenarioOf({
    ...RL,
    inverter: { onResistance: '0.5 ohm' },
    expect: ['count(shootThrough) == 1'],
  });
  const controller = functionController({
    period: 1e-3,
    control: ({ time }) => ({ ah: 1, al: time > 4.5e-3 ? 1 : 0 }),
  });
  const run = await startRun(scenario, { controller });
  const events = await lastValueFrom(run.events$.pipe(toArray()));
  expect(events).toMatchObject([{ kind: 'shoot-through', time: 5e-3, value: expect.closeTo(12, 3) }]);
  expect(await run.result).toMatchObject({ passed: true, events });
});

test('an event whose condition never holds is warned of', async () => {
  const events = ['vbus > 11 V', 'vbus > 13 V'].map((when) => ({ when, set: { 'load.torque': '1 mN*m' } }));
  const controller = functionController({ period: 1e-3, control: () => ({}) });
  const result = await runScenario(await scenarioOf({ ...RL, events }), { controller });
  expect(result.events).toMatchObject([
    { kind: 'set' },
    { code: 'when-never-held', message: expect.stringContaining('vbus > 13 V') },
  ]);
});

test("a control law's shares put high sides mid-period and low sides at its ends", async () => {
  const scenario = await scenarioOf({
    ...RL,
    measure: { on: 'first(ah)', lowOff: 'first(not al)', share: 'mean(ah)', current: 'mean(ia, 9 ms)' },
  });
  const controller = functionController({ period: 1e-4, control: () => ({ ah: 0.3, al: 0.7, bl: 1 }) });
  const { measures, eventCounts } = await runScenario(scenario, { controller });
  const [on, lowOff, share, current] = measures.map(({ value }) => value);
  expect([on, lowOff]).toEqual([expect.closeTo(35e-6, 12), on]);
  expect(share).toBeCloseTo(0.3, 8);
  expect(current).toBeCloseTo(0.3 * 6, 3);
  expect(eventCounts['shoot-through']).toBe(0);
});

test('edges keep their exact times after an hour', async () => {
  const scenario = await scenarioOf({ ...RL, duration: '3601 s', measure: { edge: 'first(ah, 3600 s)' } });
  const controller = functionController({ period: 1, control: () => ({ ah: 0.5 }) });
  expect((await runScenario(scenario, { controller })).measures[0].value).toBe(3600.25);
});

test.each([0.01, 0.04])('a cancel settles while the drain at %s s is pending', async (time) => {
  const stop = new AbortController();
  const drain = () => {
    if (run.simulation.time < time) return undefined;
    setTimeout(() => stop.abort());
    return new Promise<void>(() => {});
  };
  const run: SimulationRun = await startRun(await shortDrive(), { drain, signal: stop.signal });
  const last = lastValueFrom(run.status$);
  await expect(run.result).rejects.toBeInstanceOf(RunCancelled);
  expect((await last).state).toBe('cancelled');
});

test('a wide settling band is a note in the result, the events and count(note), and no warning', async () => {
  const scenario = await scenarioOf({
    ...RL,
    measure: { settling: 'settlingTime(ia, 6 A, 20 %, 2 ms)' },
    expect: ['settlingTime(ia, 6 A, 20 %, 2 ms) < 1 ms', 'count(warning) == 0', 'count(note) == 1'],
  });
  const controller = functionController({ period: 1e-3, control: () => ({ ah: 1, bl: 1 }) });
  const run = await startRun(scenario, { controller });
  const events = await lastValueFrom(run.events$.pipe(toArray()));
  // The step is 6 A · exp(-2).
  const message = expect.stringContaining('has a band of 1.2 A for a step of 812 mA, so its 0 s');
  expect(events).toEqual([{ time: 0.002, kind: 'note', code: 'settling-band-wide', message }]);
  expect(await run.result).toMatchObject({ passed: true, events });
});
