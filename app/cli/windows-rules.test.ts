import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { dyno08 } from '../testing/cli.ts';
import { bench, GATES, RISE } from './testing/bench.ts';

// Rules of Windows and its disks that Wine does not show. Each is put into `fs` before the command starts.

function under(rule: string, files: Record<string, string> = {}) {
  const preload = `const fs = require('node:fs');
    const wrap = (name, by) => { const real = fs[name]; fs[name] = (...args) => by(real, ...args); };
    const refuse = (code) => { throw Object.assign(new Error(code), { code }); };
    ${rule}`;
  const { cwd, read, run: runFreely } = bench({ 'rule.cjs': preload, ...files });
  const run = (...args: string[]) => dyno08(args, { cwd, env: { NODE_OPTIONS: '--require ./rule.cjs' } });
  return { read, run, runFreely, names: () => readdirSync(cwd) };
}

const SWEEP = ['sweep', 'rise.yaml', '--vary', 'supply.voltage=6, 9 V', '--workers', '1'];
const HELD_OPEN = `wrap('renameSync', (real, from, to) => to.endsWith('open.csv') ? refuse('EPERM') : real(from, to));`;
const keptAs = (stderr: string) => /The result is in \S*(open\.new-\w+\.csv)\./.exec(stderr)![1];

test('a sweep does not truncate a file that is open for appending', () => {
  const { run, read } = under(`const appends = new Map();
    wrap('openSync', (real, path, flags, mode) => {
      const descriptor = real(path, flags, mode);
      appends.set(descriptor, typeof flags === 'string' ? flags.includes('a') : flags & fs.constants.O_APPEND);
      return descriptor;
    });
    wrap('ftruncateSync', (real, descriptor, size) => appends.get(descriptor) ? refuse('EPERM') : real(descriptor, size));`);
  expect(run(...SWEEP)).toMatchObject({ status: 0, stderr: '' });
  expect(read('rise-sweep.csv')).toMatch(/^row.*\n1,pass.*\n2,pass.*\n$/);
});

test('a file that a scanner holds for a moment is replaced', () => {
  const rule = `let tries = 0; wrap('renameSync', (real, ...args) => tries++ < 3 ? refuse('EBUSY') : real(...args));`;
  const { run, read } = under(rule, { 'a.csv': 'earlier' });
  expect(run('run', 'rise.yaml', '--csv', 'a.csv')).toMatchObject({ status: 0, stderr: '' });
  expect(read('a.csv')).toMatch(/^time/);
});

test.each([
  ['a spreadsheet holds the file', HELD_OPEN],
  [
    'a scanner holds the draft',
    `wrap('renameSync', (real, from, to) => /open/.test(to) ? refuse('EBUSY') : real(from, to));`,
  ],
])('where %s, a run keeps its summary, its other outputs and that result', (_, rule) => {
  const { run, runFreely, read, names } = under(rule, { 'open.csv': 'earlier' });
  const { status, stdout, stderr } = run(
    'run',
    'rise.yaml',
    '--csv',
    'open.csv',
    '--vcd',
    'a.vcd',
    '--junit',
    'a.xml',
  );
  expect([status, stdout]).toEqual([2, expect.stringContaining('PASS')]);
  expect(read('open.csv')).toBe('earlier');
  expect(read(keptAs(stderr))).toBe(runFreely('run', 'rise.yaml', '--csv', '-').stdout);
  expect(read('a.vcd') + read('a.xml')).toMatch(/\$enddefinitions[^]*<\/testsuites>/);
  expect(names().filter((name) => name.endsWith('.part'))).toEqual([]);
});

test('a sweep says where its rows are, and puts them in place once the file is free', () => {
  const { run, runFreely, read } = under(HELD_OPEN, { 'open.csv': 'earlier' });
  const { status, stdout, stderr } = run(...SWEEP, '--csv', 'open.csv');
  expect([status, stdout]).toEqual([2, expect.stringContaining(keptAs(stderr))]);
  expect(runFreely(...SWEEP, '--csv', 'open.csv').stderr).toContain('Resuming: 2 of 2');
  expect(read('open.csv')).toBe(read(keptAs(stderr)));
});

test('file ids that differ only past 53 bits are different files', () => {
  const rule = `const ids = [];
    wrap('statSync', (real, path, options) => {
      const stats = real(path, options);
      if (!stats) return stats;
      if (!ids.includes(Number(stats.ino))) ids.push(Number(stats.ino));
      const ino = 2n ** 63n + BigInt(ids.indexOf(Number(stats.ino)));
      return Object.assign(stats, { ino: options?.bigint ? ino : Number(ino) });
    });`;
  const { run } = under(rule, { 'a.csv': '', 'a.vcd': '' });
  expect(run('run', 'rise.yaml', '--csv', 'a.csv', '--vcd', 'a.vcd')).toMatchObject({
    status: 0,
    stderr: '',
  });
});

test.each([
  [['--csv', 'new.out', '--vcd', 'NEW.out'], 'would overwrite the output of --csv'],
  [['--csv', 'Gates.CSV'], 'would overwrite the input gates.csv'],
])('on a disk that ignores case and has no file ids, %j is refused', (options, cause) => {
  const { run, read } = under(`const { basename, dirname, join } = require('node:path');
    const found = (path) => {
      const name = fs.readdirSync(dirname(path)).find((each) => each.toLowerCase() === basename(path).toLowerCase());
      return name ? join(dirname(path), name) : path;
    };
    wrap('accessSync', (real, path, mode) => real(found(path), mode));
    wrap('statSync', (real, path, options) => Object.assign(real(found(path), options), { ino: options?.bigint ? 0n : 0 }));`);
  expect(run('run', 'rise.yaml', ...options)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
  expect(read('gates.csv')).toBe(GATES);
});

test('wildcards that no shell has expanded are expanded', () => {
  const { run, read } = bench({ 'v(1)/a.yaml': RISE, 'v(1)/gates.csv': GATES, 'v(1)/.b.yaml': '' });
  for (const i of [1, 2]) run(...SWEEP, '--shard', `${i}/2`, '--csv', `shard-${i}.csv`);
  expect(run('merge', 'shard-*.csv', '--csv', 'all.csv').status).toBe(0);
  expect(read('all.csv')).toMatch(/\n1,pass.*\n2,pass.*\n$/);
  expect(run('merge', 'shard-?.csv', '--csv', 'shard-1.csv').stderr).toContain('would overwrite the input');
  expect(run('merge', 'other-*.csv').stderr).toContain('other-*.csv: There is no such file');
  expect(run('run', 'v(?)\\*.yaml', 'r*.yaml').stdout).toContain('2 scenarios: 2 passed');
});
