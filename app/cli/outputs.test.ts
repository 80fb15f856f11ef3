import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  linkSync,
  lstatSync,
  readdirSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { newOwner } from '../node/owner.ts';
import { packageRoot } from '../node/package-root.ts';
import { CLI, startDyno08 } from '../testing/cli.ts';
import { bench, GATES, RISE } from './testing/bench.ts';

const ENDLESS = ['--set', 'duration=1000 s'];
const drafts = (cwd: string) => readdirSync(cwd).filter((name) => name.endsWith('.part'));
const onPosix = describe.skipIf(process.platform === 'win32');

describe('an output', () => {
  it.each([
    [['--csv', 'gates.csv'], 'would overwrite the input gates.csv'],
    [['--report', './sub/../rise.yaml'], 'would overwrite the input rise.yaml'],
    [['--csv', 'absent/../rise.yaml'], 'would overwrite the input rise.yaml'],
    [['--save-flash', 'a/b/../../gates.csv'], 'would overwrite the input gates.csv'],
    [['--junit', 'sub/keep/../../hard.csv'], 'would overwrite the input gates.csv'],
    [['--csv', 'a', '--vcd', 'absent/../a'], 'would overwrite the output of --csv'],
    [['--vcd', 'hard.csv'], 'would overwrite the input gates.csv'],
    [['--csv', 'a', '--junit', './a'], 'would overwrite the output of --csv'],
    [['--csv', '-', '--json'], 'cannot share standard output'],
    [['--junit', 'absent/a.xml'], 'its folder does not exist'],
    [['--csv', 'sub'], 'it is a folder'],
    [['--csv', 'sub/keep/'], 'it is a folder'],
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
    expect(run('run', 'rise.yaml', '--csv', 'a.csv', '--set', 'expect.0=max(unknown) < 1 A').status).toBe(2);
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

describe('an input that the command does not read itself is safe', () => {
  const PROFILE = 'time [s],torque [N*m]\n0,0\n';
  it.each([
    ['a wrong key', 'duraton: 1 s\nmotor: x\nload: { torqueProfile: rise.csv }'],
    ['a typo in the key that names it', 'duration: 1 s\nload:\n  torqueProfil: rise.csv # measured'],
    ['broken YAML', 'duration: [1 s\nload:\n\ttorqueProfile:"./rise.csv'],
    ['a missing motor', 'duration: 1 s\nmotor: absent.yaml\ngates: sub dir\\..\\rise.csv'],
    ['UTF-16', Buffer.from('\ufeffduration: 1 s\r\ngates: rise.csv\r\n', 'utf16le')],
    ['a sweep that names it', `${RISE}sweep: { vary: { load.torqueProfile: [rise.csv, other.csv] } }`],
  ])('in a scenario with %s', (_, text) => {
    const { run, read } = bench({ 'other.yaml': text, 'rise.csv': PROFILE });
    expect(run('run', '.', '--csv', '{name}.csv').stderr).toContain('would overwrite the input rise.csv');
    expect(read('rise.csv')).toBe(PROFILE);
  });

  it("behind a bad scenario's motor file, but not in its comments", () => {
    const { run } = bench({
      'bad.yaml': 'motor: parts/my motor.yaml\n: [ # --csv "rise.csv"',
      'parts/my motor.yaml': 'extends: base.yaml',
      'parts/base.yaml': '',
      'rise.csv': 'earlier',
    });
    expect(run('run', 'rise.yaml', 'bad.yaml', '--junit', 'parts/base.yaml').stderr).toContain(
      'would overwrite',
    );
    expect(run('run', 'rise.yaml', 'bad.yaml', '--csv', '{name}.csv').stdout).toContain('1 passed');
  });

  it.each([
    ['run', '--csv'],
    ['sweep', '--vary', 'seed=1, 2', '--csv'],
    ['tune', '--vary', 'supply.voltage=6..9 V', '--minimise', 'rise', '--save'],
  ])('as a module that a plugin imports, under %s', (command, ...options) => {
    const { run } = bench({
      'lib/plugin.mjs': "export { default } from './models.mjs';",
      'lib/models.mjs': 'export default { loads: { none: () => () => 0 } };',
    });
    expect(
      run(command, 'rise.yaml', '--plugin', 'lib/plugin.mjs', ...options, 'lib/models.mjs').stderr,
    ).toContain('would overwrite the input');
  });
});

onPosix('a path with links', () => {
  function linked() {
    const here = bench({ 'sub/deep/keep': '' });
    const links = {
      deep: 'sub/deep',
      'sub/up': '..',
      dangling: 'absent/../rise.yaml',
      later: 'new.csv',
      loop: 'loop',
    };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(here.cwd, name));
    return here;
  }

  it.each(['deep/../../rise.yaml', 'sub/up/rise.yaml', 'dangling', 'absent/../sub/up/rise.yaml'])(
    'does not lead to an input: %s',
    (path) => {
      const { run, read } = linked();
      expect(run('run', 'rise.yaml', '--csv', path).stderr).toContain('would overwrite the input');
      expect(read('rise.yaml')).toBe(RISE);
    },
  );

  it('does not let init replace a file, and gets a scenario that finds its firmware', () => {
    const { cwd, run, read } = linked();
    copyFileSync(join(packageRoot, 'scenarios/firmware/hall-drive/hall-drive.elf'), join(cwd, 'a.elf'));
    for (const path of ['absent/../rise.yaml', 'absent/../a.elf', 'dangling', 'deep/../../rise.yaml'])
      expect(run('init', 'a.elf', '-o', path).stderr).toContain('exists already');
    expect(run('init', 'a.elf', '-o', 'deep/../rise.yaml').status).toBe(0);
    expect([read('rise.yaml'), run('check', 'sub/rise.yaml').status]).toEqual([RISE, 0]);
  });

  it('leads where the system takes it', () => {
    const { run, read } = linked();
    expect(run('run', 'rise.yaml', '--csv', 'deep/../rise.yaml').status).toBe(0);
    expect([read('rise.yaml'), read('sub/rise.yaml')]).toEqual([RISE, expect.stringMatching(/^time/)]);
    expect(run('run', 'rise.yaml', '--csv', 'later', '--vcd', 'new.csv').stderr).toContain(
      'the output of --csv',
    );
  });
});

it('the next run clears away the drafts of a killed one, and no others', () => {
  const { cwd, run } = bench();
  const { pid } = spawnSync(process.execPath, ['--version']);
  const dead = [`.old.csv.${pid}-0.part`, `.a.csv.${newOwner().replace(/^\d+/, String(pid))}.part`];
  const others = [`.a.csv.${newOwner()}.part`, `.a.csv.${pid}-0badf00d-1.part`, 'download.part'];
  for (const name of [...dead, ...others]) writeFileSync(join(cwd, name), '');
  run('run', 'rise.yaml', '--csv', 'a.csv');
  expect(drafts(cwd).sort()).toEqual(others.sort());
});

onPosix('a run that is stuck', () => {
  const plugin = `import { writeFileSync } from 'node:fs';
    export default { loads: { stuck: () => (time) => {
      if (time > 1e-3) for (writeFileSync('stuck', ''); ; );
      return 0;
    } } };`;
  it.each([
    ['SIGINT', 'run', '--csv'],
    ['SIGTERM', 'run', '--vcd'],
    ['SIGINT', 'sweep', '--vary', 'seed=1, 2', '--workers', '1', '--csv'],
    ['SIGINT', 'tune', '--vary', 'supply.voltage=6..9 V', '--minimise', 'rise', '--workers', '1', '--save'],
  ] as const)('ends on %s under %s', async (signal, command, ...options) => {
    const { cwd, read } = bench({ 'stuck.mjs': plugin, out: 'earlier' });
    const load = ['--plugin', 'stuck.mjs', '--set', 'load={ model: stuck }'];
    const { child, ended } = startDyno08([command, 'rise.yaml', ...load, ...options, 'out'], { cwd });
    await expect.poll(() => existsSync(join(cwd, 'stuck')), { timeout: 60_000 }).toBe(true);
    child.kill(signal);
    expect((await ended).signal).toBe(signal);
    expect([read('out'), drafts(cwd)]).toEqual(['earlier', []]);
  });
});

it('rows in step with the PWM get a note, and record.mode gives their true mean', () => {
  const edges = Array.from(
    { length: 100 },
    (_, i) => `${100 * i},1,0,0,1,0,0\n${100 * i + 40},0,1,0,1,0,0\n`,
  );
  const { run, read } = bench({ 'gates.csv': `time [us],ah,al,bh,bl,ch,cl\n${edges.join('')}` });
  const args = [
    'run',
    'rise.yaml',
    '--set',
    'duration=10 ms',
    '--set',
    'record={ every: 100 us, signals: [ibus, ah] }',
    '--csv',
    'a.csv',
  ];
  expect(run(...args).stdout).toContain('set record.mode to mean');
  expect(run(...args, '--set', 'record.mode=mean').stdout).not.toContain('record.mode');
  expect(Number(read('a.csv').split('\n')[50].split(',')[2])).toBeCloseTo(0.4, 6);
});

it('scenarios of one name are told apart in every output', () => {
  const twice = `${RISE.replace(/name.*/, '')}  - max(ia) < 10 A\n`;
  const { run, read } = bench({
    '12v/start.yaml': twice,
    '12v/gates.csv': GATES,
    '24v/start.yaml': twice,
    '24v/gates.csv': GATES,
  });
  const files = ['12v/start.yaml', '24v/start.yaml'];
  const { stdout } = run(
    'run',
    ...files,
    'rise.yaml',
    '--junit',
    'a.xml',
    '--report',
    'a.html',
    '--csv',
    '{name}.csv',
  );
  const tuned = run(
    'tune',
    ...files,
    '--vary',
    'supply.voltage=6..9 V',
    '--minimise',
    'rise',
    '--runs',
    '2',
  ).stdout;
  for (const text of [stdout, read('a.xml'), read('a.html'), tuned])
    expect(text).toMatch(/start \(12v\/start.yaml\)[^]*start \(24v\/start.yaml\)/);
  expect(new Set(read('a.xml').match(/name="[^"]*" classname="[^"]*"/g)).size).toBe(5);
  expect(read('a.xml')).toContain('classname="Current rise"');
  expect([read('12v-start.csv'), read('24v-start.csv')]).toEqual([read('rise.csv'), read('rise.csv')]);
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
