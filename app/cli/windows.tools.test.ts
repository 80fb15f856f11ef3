import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI } from '../testing/cli.ts';
import { bench, GATES, RISE } from './testing/bench.ts';

/** A program that runs Node's Windows build with the arguments that it is given, as under Wine. */
const RUNNER = process.env.DYNO08_WINDOWS_NODE;
if (!RUNNER) process.stderr.write('The Windows tests are SKIPPED: DYNO08_WINDOWS_NODE names no runner.\n');

function onWindows(files: Record<string, string> = {}) {
  const here = bench(files);
  const node = (...args: string[]) => {
    const { status, stdout, stderr } = spawnSync(RUNNER!, args, { cwd: here.cwd, encoding: 'utf8' });
    return { status, stdout, stderr };
  };
  return { ...here, node, windows: (...args: string[]) => node(CLI, ...args) };
}

describe.skipIf(!RUNNER)("what was built here, in Node's Windows build", () => {
  test('starts', () => {
    const { node, windows, run } = onWindows();
    expect(node('--print', 'process.platform').stdout.trim()).toBe('win32');
    expect(windows('--version')).toEqual(run('--version'));
  });

  test.each(['phase-short', 'avr-over-current'])('gives the same CSV and VCD of %s', (example) => {
    const { windows, run, read } = onWindows({ 'there.csv': 'earlier' });
    expect(windows('run', example, '--csv', 'there.csv', '--vcd', '.\\there.vcd').status).toBe(0);
    run('run', example, '--csv', 'here.csv', '--vcd', 'here.vcd');
    expect([read('there.csv') === read('here.csv'), read('there.vcd') === read('here.vcd')]).toEqual([
      true,
      true,
    ]);
  });

  test('sweeps in shards, resumes, and merges by a wildcard', () => {
    const { cwd, windows, run, read } = onWindows({ 'out/keep': '' });
    const sweep = ['sweep', 'rise.yaml', '--vary', 'supply.voltage=6..9 V step 1 V', '--workers', '2'];
    run(...sweep, '--csv', 'here.csv');
    const [header, first] = read('here.csv').split('\n');
    writeFileSync(join(cwd, 'out/shard-1.csv.partial'), `${header}\n${first}\n3,pa`);
    expect(windows(...sweep, '--shard', '1/2', '--csv', 'out\\shard-1.csv').stderr).toContain(
      'Resuming: 1 of 2',
    );
    expect(windows(...sweep, '--shard', '2/2', '--csv', 'out\\shard-2.csv').status).toBe(0);
    expect(windows('merge', 'out\\SHARD-*.csv', '--csv', 'there.csv').status).toBe(0);
    expect(read('there.csv')).toBe(read('here.csv'));
    expect(readdirSync(join(cwd, 'out')).sort()).toEqual(['keep', 'shard-1.csv', 'shard-2.csv']);
  });

  test.each([
    [['--csv', 'absent\\..\\RISE.yaml'], 'would overwrite the input rise.yaml'],
    [['--report', 'GATES.CSV'], 'would overwrite the input gates.csv'],
    [['--csv', 'new.out', '--vcd', 'NEW.out'], 'would overwrite the output of --csv'],
  ])('refuses %j', (options, cause) => {
    const { windows, read } = onWindows();
    expect(windows('run', 'rise.yaml', ...options)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
    expect([read('rise.yaml'), read('gates.csv')]).toEqual([RISE, GATES]);
  });

  test('runs folders with a plugin, and takes NUL for no file', () => {
    const { cwd, windows } = onWindows({
      ...{ '12v/start.yaml': RISE, '12v/gates.csv': GATES, '24v/start.yaml': RISE, '24v/gates.csv': GATES },
      'lib/load.mjs': 'export default { loads: { none: () => () => 0 } };',
    });
    const outputs = ['--csv', '{name}.csv', '--junit', 'NUL'];
    expect(windows('run', '12v\\', '24v', '--plugin', 'lib\\load.mjs', ...outputs)).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(
      readdirSync(cwd)
        .filter((name) => /start|nul/i.test(name))
        .sort(),
    ).toEqual(['12v-start.csv', '24v-start.csv']);
  });

  test('saves a row as a scenario that runs anywhere', () => {
    const { windows, run } = onWindows({ 'cases/keep': '' });
    const row = ['--vary', 'supply.voltage=6, 9 V', '--row', '2', '--save', 'cases\\two.yaml'];
    expect(windows('sweep', 'rise.yaml', ...row).stdout).toBe('--set "supply.voltage=9 V"\n');
    expect(run('run', 'cases/two.yaml').status).toBe(0);
  });
});
