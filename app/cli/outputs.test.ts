import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, linkSync, lstatSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { CLI, startDyno08 } from '../testing/cli.ts';
import { bench, GATES, RISE } from './testing/bench.ts';

const ENDLESS = ['--set', 'duration=1000 s'];
const drafts = (cwd: string) => readdirSync(cwd).filter((name) => name.endsWith('.part'));
const onPosix = describe.skipIf(process.platform === 'win32');

describe('an output', () => {
  it.each([
    [['--csv', 'gates.csv'], 'would overwrite the input gates.csv'],
    [['--report', './sub/../rise.yaml'], 'would overwrite the input rise.yaml'],
    [['--vcd', 'hard.csv'], 'would overwrite the input gates.csv'],
    [['--csv', 'a', '--junit', './a'], 'would overwrite the output of --csv'],
    [['--csv', '-', '--json'], 'cannot share standard output'],
    [['--junit', 'absent/a.xml'], 'its folder does not exist'],
    [['--csv', 'sub'], 'it is a folder'],
    [['--csv', ''], 'needs a file name'],
  ])('is refused before the run: %j', (options, cause) => {
    const { cwd, run, read } = bench({ 'sub/keep': '' });
    linkSync(join(cwd, 'gates.csv'), join(cwd, 'hard.csv'));
    expect(run('run', 'rise.yaml', ...ENDLESS, ...options)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
    expect([read('gates.csv'), read('rise.yaml'), drafts(cwd)]).toEqual([GATES, RISE, []]);
  });

  it('stays as it was when the scenario is bad', () => {
    const { run, read } = bench({ 'a.csv': 'earlier' });
    expect(run('run', 'rise.yaml', '--csv', 'a.csv', '--set', 'expect.0=max(iq) < 1 A').status).toBe(2);
    expect(read('a.csv')).toBe('earlier');
  });

  it('goes alone to standard output, with the summary on standard error', () => {
    const { run, read } = bench();
    run('run', 'rise.yaml', '--csv', 'a.csv');
    expect(run('run', 'rise.yaml', '--csv', '-')).toEqual({
      status: 0,
      stdout: read('a.csv'),
      stderr: expect.stringContaining('PASS'),
    });
  });
});

onPosix('an earlier result', () => {
  it('is replaced through a link, and keeps its permissions', () => {
    const { cwd, run, read } = bench({ 'real.csv': 'earlier' });
    chmodSync(join(cwd, 'real.csv'), 0o640);
    symlinkSync('real.csv', join(cwd, 'link.csv'));
    expect(run('run', 'rise.yaml', '--csv', 'link.csv').status).toBe(0);
    expect(read('real.csv')).toMatch(/^time/);
    expect([
      lstatSync(join(cwd, 'link.csv')).isSymbolicLink(),
      statSync(join(cwd, 'real.csv')).mode & 0o777,
    ]).toEqual([true, 0o640]);
  });

  it('survives Ctrl-C, which leaves no draft behind', async () => {
    const { cwd, read } = bench({ 'a.csv': 'earlier' });
    const { child, ended } = startDyno08(['run', 'rise.yaml', ...ENDLESS, '--csv', 'a.csv'], { cwd });
    const written = () =>
      drafts(cwd).some((name) => statSync(join(cwd, name), { throwIfNoEntry: false })?.size);
    await expect.poll(written, { timeout: 60_000 }).toBe(true);
    child.kill('SIGINT');
    expect((await ended).signal).toBe('SIGINT');
    expect([read('a.csv'), drafts(cwd)]).toEqual(['earlier', []]);
  });

  it.each(['--csv', '--vcd', '--report'])('survives a disk that fills up under %s', (option) => {
    const { cwd, read } = bench({ out: 'earlier' });
    const command = [
      '-c',
      'ulimit -f 8; exec "$@"',
      'sh',
      process.execPath,
      CLI,
      'run',
      'rise.yaml',
      option,
      'out',
    ];
    const { status, stderr } = spawnSync('sh', command, { cwd, encoding: 'utf8' });
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/^\S*error:\S* out: This file cannot be written[^\n]*\n$/),
    ]);
    expect([read('out'), drafts(cwd)]).toEqual(['earlier', []]);
  });
});

onPosix('a pipe', () => {
  it('holds the run back while its reader sleeps, and ends it when its reader leaves', async () => {
    const { cwd } = bench();
    const { child, ended } = startDyno08(['run', 'rise.yaml', ...ENDLESS, '--csv', '-', '--vcd', 'a.vcd'], {
      cwd,
    });
    let stderr = '';
    child.stderr.on('data', (text) => (stderr += text));
    await once(child.stdout, 'readable');
    await sleep(1500);
    // The VCD gains 12 bytes a row, and shows how far the run has come. Pipes hold well under a megabyte.
    expect(statSync(join(cwd, drafts(cwd)[0])).size).toBeLessThan(1e6);
    child.stdout.destroy();
    expect((await ended).status).toBe(2);
    expect([stderr, drafts(cwd)]).toEqual([
      expect.stringMatching(/^error: standard output: .*closed the pipe.\n$/),
      [],
    ]);
  });

  it('may close on the summary, which keeps the verdict', async () => {
    const { child, ended } = startDyno08(['run', 'rise.yaml', '--set', 'supply.voltage=24 V'], {
      cwd: bench().cwd,
    });
    child.stdout.destroy();
    expect((await ended).status).toBe(1);
  });
});
