import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, dyno08, scratchFolder } from '../testing/cli.ts';

test('shards that GNU parallel ran merge into the bytes and the summary of one sweep', () => {
  const cwd = scratchFolder();
  const vary = [
    'events.0.fault=supply-loss, short',
    'measure.faultAngle=15, 75 deg',
    'fw.setpoint=2000',
    'motor.resistance=+-10 %',
  ];
  const sweep = ['sweep', 'fault-campaign', ...vary.flatMap((one) => ['--vary', one]), '--samples', '4'];
  const whole = dyno08([...sweep, '--csv', 'whole.csv', '--json'], { cwd });
  expect(JSON.parse(whole.stdout).counts).toEqual({ pass: 8, fail: 8, error: 0, crash: 0 });

  const job = [process.execPath, CLI, ...sweep, '--workers', '1', '--shard', '{}/3', '--csv', 'shard-{}.csv'];
  const env = { ...process.env, HOME: cwd };
  const { error, stdout } = spawnSync('parallel', ['--quote', ...job, ':::', '1', '2', '3'], {
    cwd,
    env,
    encoding: 'utf8',
  });
  expect(error).toBeUndefined();
  expect(stdout.match(/shard \d of 3: \d runs/g)).toHaveLength(3);

  const shards = readdirSync(cwd).filter((name) => name.startsWith('shard-'));
  const merged = dyno08(['merge', ...shards, '--csv', 'merged.csv', '--json'], { cwd });
  expect(readFileSync(join(cwd, 'merged.csv'))).toEqual(readFileSync(join(cwd, 'whole.csv')));
  expect({ ...JSON.parse(merged.stdout), name: '', csv: '' }).toEqual({
    ...JSON.parse(whole.stdout),
    name: '',
    csv: '',
  });
  expect([merged.status, whole.status]).toEqual([1, 1]);
});
