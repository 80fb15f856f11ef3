import { expect, onTestFinished, test } from 'vitest';
import { example } from '../../sim-core/analysis/timeline/testing/runs.ts';
import { runService } from './run-service.ts';
import { Runner } from './runner.ts';

const scenario = await example('load-step');

async function loaded(handMade: Record<string, unknown>[] = []) {
  const runner = new Runner(async () => []);
  const service = runService(runner);
  onTestFinished(() => runner.unload());
  await service.load(scenario, handMade, false);
  service.setPace(Infinity);
  const settled = () => runner.run!.session.stopped().catch(() => {});
  const runUntil = async (time?: number) => {
    service.resume(time);
    await settled();
    return service.next();
  };
  return { runner, service, settled, runUntil };
}

test('a run stops at its duration, goes on from there, and steps by one PWM period', async () => {
  const { service, settled, runUntil } = await loaded();
  expect((await runUntil()).status).toMatchObject({ state: 'finished', time: expect.closeTo(0.3, 5) });
  const { status } = await runUntil(0.32);
  expect(status).toMatchObject({ state: 'paused', time: expect.closeTo(0.32, 5) });
  service.stepPeriod();
  await settled();
  // A step ends with the instruction under way, which takes up to 9 cycles of 8 MHz.
  const step = (await service.next()).status.time - status.time;
  expect(step).toBeGreaterThanOrEqual(62.5e-6);
  expect(step).toBeLessThan(62.5e-6 + 9 / 8e6);
});

test('what is done by hand, paused and paced, replays flat out to the same bit', async () => {
  const first = await loaded();
  await first.runUntil(0.0777);
  const event = { set: { 'fw.kp': 10, 'load.torque': '20 mN*m' } };
  const time = first.service.apply(event);
  first.service.setPace(2);
  const again = await loaded([{ at: `${time} s`, ...event }]);
  const [a, b] = [await first.runUntil(), await again.runUntil()];
  expect(b.present).toEqual(a.present);
  expect(a.present).not.toEqual((await (await loaded()).runUntil()).present);
});

test('a single trigger pauses the run once its capture is whole', async () => {
  const { service, runUntil } = await loaded([
    { at: '100 ms', fault: 'pin-pulse', pin: 'FAULT2', level: 1, width: '5 us' },
  ]);
  service.arm({ source: { on: 'event', kind: 'trip' }, after: 0.05, single: true });
  const { status, triggered } = await runUntil();
  expect(triggered).toBeCloseTo(0.1, 5);
  expect(status.state).toBe('paused');
  expect(status.time).toBeGreaterThan(0.15);
  expect(status.time).toBeLessThan(0.18);
});

test('a mistake in a scenario or an event leaves the run as it was', async () => {
  const { service, runner, runUntil } = await loaded();
  const { status } = await runUntil(0.01);
  expect(() => service.apply({ set: { 'fw.kpp': 1 } })).toThrow(/kp/);
  await expect(service.load({ ...scenario, expect: ['max(nothing) < 1'] }, [], true)).rejects.toThrow(
    /nothing/,
  );
  await expect(service.load(scenario, [{ at: '1 s', set: { 'fw.gone': 1 } }], true)).rejects.toThrow(/gone/);
  expect([runner.status, runner.held]).toEqual([status, undefined]);
});

test('an error in the simulation fails the run with its reason', async () => {
  const { runner, runUntil } = await loaded();
  runner.run!.session.simulation.runUntil = () => {
    throw new Error('broken');
  };
  expect(await runUntil()).toMatchObject({ status: { state: 'failed' }, failure: { reason: 'broken' } });
});
