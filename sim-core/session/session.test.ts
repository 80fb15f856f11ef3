import { lastValueFrom, take, toArray } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Timeline } from '../analysis/timeline/timeline.ts';
import { prepareSimulation } from '../engine/simulation.ts';
import { RL, scenarioOf } from '../engine/testing/bench.ts';
import { functionController } from '../mcu/controllers/function-controller.ts';
import { runScenario, Session } from './session.ts';

const controller = functionController({ period: 1e-3, control: () => ({ ah: 0.5, bl: 1 }) });

async function sessionOf(changes = {}, drain?: () => Promise<void>) {
  const scenario = await scenarioOf({ ...RL, duration: '10 s', ...changes });
  const timeline = new Timeline(await prepareSimulation(scenario, { controller }));
  const session = new Session(timeline.simulation, { slice: 0.01, timeline, drain });
  onTestFinished(() => session.cancel());
  return session;
}

function fakeClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'setImmediate', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
}

test('the pace follows the wall clock, and reports what it achieved', async () => {
  const session = await sessionOf();
  fakeClock();
  session.setPace(0.1);
  session.resume();
  await vi.advanceTimersByTimeAsync(2000);
  // A slice is 12 ms of the wall clock.
  expect(Math.abs(session.status.time - 0.2)).toBeLessThan(0.0013);
  expect(session.status.ratio).toBeCloseTo(0.1, 3);
});

test('a run that was stalled for 5 s makes up 100 ms of it', async () => {
  let stall = 5000;
  const session = await sessionOf({}, async () => {
    if (stall > 0) await new Promise((wake) => setTimeout(wake, stall));
    stall = 0;
  });
  fakeClock();
  session.setPace(0.1);
  session.resume();
  await vi.advanceTimersByTimeAsync(6000);
  expect(Math.abs(session.status.time - (0.0012 + 0.01 + 0.1))).toBeLessThan(0.0013);
});

test('a pause and a resume during the last slice do not carry the run past its duration', async () => {
  const session = await sessionOf({ duration: '20 ms' });
  session.slices().subscribe(() => {
    session.pause();
    session.resume();
  });
  session.resume();
  await vi.waitFor(() => expect(session.status).toMatchObject({ state: 'finished' }));
  expect(session.status.time).toBeCloseTo(0.02, 9);
});

test('what a rewind runs through again is not told twice', async () => {
  const session = await sessionOf({ events: [{ at: '5 ms', set: { 'supply.voltage': '6 V' } }] });
  const slices = lastValueFrom(session.slices().pipe(take(2), toArray()));
  session.resume(0.01);
  await session.stopped();
  session.rewind(0.008);
  session.resume();
  expect(await slices).toMatchObject([[{ kind: 'set', time: 0.005 }], []]);
});

test('runScenario needs no timer, so it works in a test that has stopped the clock', async () => {
  const scenario = await scenarioOf({ ...RL, duration: '50 ms' });
  fakeClock();
  expect((await runScenario(scenario, { controller })).time).toBe(0.05);
});
