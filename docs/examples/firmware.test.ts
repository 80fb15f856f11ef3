// A test of firmware, as you would write one in your own project.
import { loadScenario, runScenario, startRun } from 'dyno08';
import { filter, firstValueFrom } from 'rxjs';
import { expect, test } from 'vitest';

const drive = (set: Record<string, string | number>) =>
  // In place of the example's name, give the path of your own scenario.
  loadScenario('speed-step', {
    set: { duration: '300 ms', events: '[]', measure: '{}', expect: '[]', ...set },
  });

test.each([1000, 2000, -1500])('the drive holds %i rpm', async (rpm) => {
  const scenario = await drive({ 'fw.setpoint': rpm, 'measure.settled': 'mean(speed, 250 ms)' });
  const { measures } = await runScenario(scenario);
  expect(Math.abs((measures[0].value ?? NaN) - rpm)).toBeLessThan(20);
});

test('a short at speed trips FAULT2, and the gates stay off', async () => {
  const scenario = await drive({
    'fw.setpoint': 2000,
    'record.signals': '[speed]',
    expect: '["never(ah or bh or ch, 250 ms)"]',
  });
  const run = await startRun(scenario);
  const trip = firstValueFrom(run.events$.pipe(filter(({ kind }) => kind === 'trip')));

  await firstValueFrom(run.samples$.pipe(filter(({ values: [speed] }) => speed.some((rpm) => rpm > 1500))));
  run.send({ fault: 'short', between: ['a', 'b'], resistance: '0.2 ohm', inductance: '10 uH' });

  expect(await trip).toMatchObject({ code: 'FAULT2' });
  expect((await run.result).passed).toBe(true);
});
