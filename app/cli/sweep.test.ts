import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { FAULT_KINDS } from '../../sim-core/scenario/fault-kinds.ts';
import { COIL_FILES, coilCurrent } from '../../sim-core/studies/testing/coil.ts';
import { dyno08, scratchFolder, startDyno08 } from '../testing/cli.ts';

const GRID = [
  'sweep',
  'coil.yaml',
  '--vary',
  'supply.voltage=6, 9, 16 V',
  '--vary',
  'motor.resistance=+-10 %',
  '--samples',
  '3',
];

function project(more: Record<string, string> = {}) {
  const cwd = scratchFolder({ ...COIL_FILES, ...more });
  const read = (name: string) => readFileSync(join(cwd, name), 'utf8');
  const rows = (name: string) =>
    Papa.parse<Record<string, never>>(read(name).trim(), { header: true, dynamicTyping: true }).data;
  return { cwd, read, rows, run: (...args: string[]) => dyno08(args, { cwd }) };
}

test('rows match their closed form, whatever the number of workers or shards', () => {
  const { cwd, run, read, rows } = project();
  const one = run(...GRID, '--workers', '1');
  expect(one).toMatchObject({ status: 1, stderr: '' });
  expect(one.stdout).toMatch(
    /9 runs, 6 passed, 3 failed[^]*FAIL in 3 runs: current < 6 A[^]*16 V +3 +7 +measured/,
  );
  expect(rows('coil-sweep.csv').map(({ row }) => row)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
  for (const row of rows('coil-sweep.csv')) {
    const expected = coilCurrent(row['set supply.voltage [V]'], row['set motor.resistance [ohm]']);
    expect(row['current [A]'] / expected).toBeCloseTo(1, 2);
  }
  expect(run(...GRID, '--workers', '3', '--csv', '-').stdout).toBe(read('coil-sweep.csv'));

  const shards = [1, 2].map((i) => `coil-sweep-${i}-of-2.csv`);
  for (const i of [1, 2]) run(...GRID, '--shard', `${i}/2`, '--workers', '1');
  // As a checkout on Windows would leave it.
  writeFileSync(join(cwd, shards[1]), `\ufeff${read(shards[1]).replaceAll('\n', '\r\n')}\r\n`);
  const merged = run('merge', shards[1], shards[0], shards[0], '--csv', 'all.csv', '--json');
  expect([merged.status, JSON.parse(merged.stdout).counts]).toEqual([
    1,
    { pass: 6, fail: 3, error: 0, crash: 0 },
  ]);
  expect(read('all.csv')).toBe(read('coil-sweep.csv'));
  expect(readdirSync(cwd).filter((name) => name.includes('part'))).toEqual([]);

  expect(run('merge', shards[0], '--csv', 'all.csv')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/4 of 9 rows are missing, the first being row 2/),
  });
  expect(read('all.csv')).toBe(read('coil-sweep.csv'));
  run(...GRID, '--shard', '2/2', '--seed', '2', '--workers', '1');
  expect(run('merge', ...shards).stderr).toMatch(/2-of-2.csv:2: This row is of another sweep/);
});

describe('with a plugin', () => {
  // It logs each run, ends its worker for "exit", and holds "wait" up for as long as the file "hold" exists.
  const plugin = `import { appendFileSync, existsSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
export default { loads: { mine: ({ mode }) => {
  if (isMainThread) return () => 0;
  appendFileSync('log', mode + '\\n');
  if (mode === 'exit') process.exit(1);
  if (mode === 'throw') throw new TypeError('broken model');
  while (mode === 'wait' && existsSync('hold')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  return () => 0;
} } };`;
  const sweep = (modes: string) => [
    ...['sweep', 'coil.yaml', '--plugin', 'model.mjs', '--set', 'load.model=mine', '--csv', 'out.csv'],
    ...['--vary', `load.model.parameters.mode=${modes}`, '--workers', '1'],
  ];

  test('a run that throws or ends its worker does not end the rest', () => {
    const { run, rows } = project({ 'model.mjs': plugin });
    expect(run(...sweep('a, throw, exit, =1+1'))).toMatchObject({
      status: 3,
      stdout: expect.stringMatching(/broken model +1 +2/),
    });
    expect(rows('out.csv').map((row) => [row['set load.model.parameters.mode'], row.result])).toEqual([
      ['a', 'pass'],
      ['throw', 'crash'],
      ['exit', 'crash'],
      ["'=1+1", 'pass'],
    ]);
  });

  test.each(['SIGINT', 'SIGKILL'] as const)(
    'after %s it resumes, and runs no finished row again',
    async (signal) => {
      const { cwd, run, read, rows } = project({
        'model.mjs': plugin,
        hold: '',
        'out.csv': 'an earlier result',
      });
      const args = sweep('a, b, wait, c');
      const { child, ended } = startDyno08(args, { cwd });
      const written = () => (existsSync(join(cwd, 'out.csv.partial')) ? rows('out.csv.partial').length : 0);
      await expect.poll(written, { timeout: 100_000 }).toBe(2);
      for (const more of [[], ['--fresh'], ['--csv', 'absent/../out.csv']]) {
        expect(run(...args, ...more)).toMatchObject({
          status: 2,
          stderr: expect.stringContaining('Another sweep is writing'),
        });
      }
      child.kill(signal);
      expect((await ended).signal).toBe(signal);
      expect(read('out.csv')).toBe('an earlier result');

      const other = run(...sweep('x, y'));
      expect(other).toMatchObject({ status: 2, stderr: expect.stringMatching(/interrupted sweep.*--fresh/) });
      appendFileSync(join(cwd, 'out.csv.partial'), '3,pass,wait,5.1');
      writeFileSync(join(cwd, 'log'), '');
      rmSync(join(cwd, 'hold'));
      expect(run(...args)).toMatchObject({ status: 0, stderr: expect.stringMatching(/Resuming: 2 of 4/) });
      expect(read('log')).toBe('wait\nc\n');
      expect(readdirSync(cwd).filter((name) => name.includes('.part'))).toEqual([]);
      expect(rows('out.csv').map(({ row, result }) => `${row} ${result}`)).toEqual([
        '1 pass',
        '2 pass',
        '3 pass',
        '4 pass',
      ]);
    },
  );
});

test('a row saved as a scenario in another folder runs as it did in the sweep', () => {
  const { run, read, rows } = project({
    'cases/keep': '',
    'late.csv': 'time [ms],ah,al,bh,bl,ch,cl\n0.5,1,0,0,1,0,0\n',
  });
  const args = [...GRID, '--set', 'gates=late.csv', '--workers', '1'];
  run(...args);
  expect(run(...args, '--row', '8', '--save', 'cases/eight.yaml').stdout).toMatch(
    /^--set "supply.voltage=16 V" --set "motor.resistance=[\d.]+ ohm"\n$/,
  );
  expect(read('cases/eight.yaml')).toMatch(/^# Two windings/);
  const result = run('run', 'cases/eight.yaml', '--json').stdout;
  expect(Number(/"value": ([\d.]+)/.exec(result)?.[1])).toBeCloseTo(
    rows('coil-sweep.csv')[7]['current [A]'],
    6,
  );
});

test.each([
  [['--csv', 'gates.csv'], /would overwrite the input/],
  [['--csv', 'nowhere/out.csv'], /folder does not exist/],
  [['--shard', '0/2'], /from 1 to N/],
  [['--samples', '400000'], /1,200,000 runs.*limit is 1,000,000/],
  [['--row', '10'], /rows 1 to 9/],
  [['--row', '1', '--save', 'coil.yaml'], /would overwrite the input/],
  [['--row', '1', '--save', 'absent/../coil.yaml'], /would overwrite the input/],
  [['--open'], /need --row/],
])('%s is refused before any run', (more, message) => {
  const { cwd, run } = project();
  expect(run(...GRID, ...more)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(readdirSync(cwd).sort()).toEqual(Object.keys(COIL_FILES));
});

test('the fault campaign shows what the comparators catch and what they miss', () => {
  const { run, rows } = project();
  const narrow = ['--vary', 'measure.faultAngle=45 deg', '--vary', 'fw.setpoint=2000'];
  const { status, stdout } = run('sweep', 'fault-campaign', ...narrow, '--csv', 'out.csv');
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/FAIL in \d+ runs: not missed[^]*open-phase a +1/),
  ]);
  const byFault = Object.fromEntries(rows('out.csv').map((row) => [row['set events.0.fault'], row]));
  const kinds = new Set(Object.keys(byFault).map((name) => name.split(' ')[0]));
  const power = Object.entries(FAULT_KINDS).filter(([, { family }]) => family === 'power');
  expect(kinds).toEqual(new Set(power.map(([kind]) => kind)));
  for (const caught of ['short a-b', 'short c-ground', 'switch-closed bl', 'supply-surge 36 V']) {
    // Two to three cycles of an 8 MHz bus.
    expect(byFault[caught]['comparatorToTrip [s]']).toBeGreaterThanOrEqual(250e-9);
    expect(byFault[caught]['comparatorToTrip [s]']).toBeLessThanOrEqual(375e-9);
    expect(byFault[caught].missed).toBe(0);
  }
  // 12 V across the short's 10 mohm and two switches of 20 mohm, less the little that the link sags.
  expect(byFault['short a-b']['peakCurrent [A]'] / 240).toBeCloseTo(1, 1);
  for (const unseen of ['open-phase b', 'switch-open ah', 'supply-loss'])
    expect(byFault[unseen].missed).toBe(1);
});
