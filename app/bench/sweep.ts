import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TuneResult } from '../../sim-core/studies/tune/tune.ts';
import { packageRoot } from '../node/package-root.ts';
import { median, type Figure } from './figure.ts';

const REPEATS = 3;
const TELL_PEAK = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS));`;

interface Ended {
  seconds: number;
  megabytes: number;
  stdout: string;
  /** Of rows.csv, if the command wrote one. */
  hash: string;
}

/** A whole process, in a folder of its own. `launcher` is a command that starts it. */
function dyno08(args: string[], launcher: string[] = []): Ended {
  const cwd = mkdtempSync(join(tmpdir(), 'dyno08-bench-'));
  try {
    const cli = join(packageRoot, 'dist/node/cli.js');
    const [program, ...command] = [...launcher, process.execPath, '--import', TELL_PEAK, cli, ...args];
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(program, command, { cwd, encoding: 'utf8' });
    const seconds = (performance.now() - start) / 1000;
    // The campaign fails on purpose.
    if (status !== 0 && status !== 1) throw new Error(stderr);
    const rows = args.includes('rows.csv') ? readFileSync(join(cwd, 'rows.csv')) : '';
    const megabytes = Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024;
    return { seconds, megabytes, stdout, hash: createHash('sha256').update(rows).digest('hex') };
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** A lone worker's compiler and garbage collector use any core that is free, so it is also timed when held to one. */
function twoCoresAgainstOne(): Figure[] {
  const campaign = (workers: string, cores: string): Ended =>
    dyno08(['sweep', 'fault-campaign', '--csv', 'rows.csv', '--workers', workers], ['taskset', '-c', cores]);
  const rounds = Array.from({ length: REPEATS }, () => [
    campaign('2', '0,1'),
    campaign('1', '0'),
    campaign('1', '0,1'),
  ]);
  if (new Set(rounds.flat().map(({ hash }) => hash)).size > 1)
    throw new Error('the sweeps gave different rows');
  const [two, held, free] = [0, 1, 2].map((i) => median(rounds.map((round) => round[i].seconds)));
  const against = (one: number): Pick<Figure, 'value' | 'unit' | 'detail'> => ({
    value: one / two,
    unit: '×',
    detail: `fault campaign in ${two.toFixed(1)} s against ${one.toFixed(1)} s; same bytes`,
  });
  return [
    { name: 'Sweep on two cores, against one', ...against(held), atLeast: 1.8 },
    { name: 'Two workers against one, both with two cores', ...against(free) },
  ];
}

function memory(): Figure[] {
  const short = ['duration=3 ms', 'events=[]', 'measure={}', 'expect=[peak(ia) < 9 A]'].flatMap((one) => [
    '--set',
    one,
  ]);
  const peakFor = (runs: string): number =>
    dyno08([
      'sweep',
      'speed-step',
      ...short,
      '--vary',
      'motor.resistance=+-10 %',
      '--samples',
      runs,
      '--workers',
      '2',
    ]).megabytes;
  const [few, many] = ['1000', '10000'].map(peakFor);
  const detail = `${many.toFixed(0)} MB against ${few.toFixed(0)} MB`;
  return [
    { name: 'Peak memory of 10,000 runs, against 1,000', value: many / few, unit: '×', atMost: 1.2, detail },
  ];
}

export async function sweep(): Promise<Figure[]> {
  return [...twoCoresAgainstOne(), ...memory()];
}

export async function tuning(): Promise<Figure[]> {
  const runs = Array.from({ length: REPEATS }, () =>
    dyno08(['tune', 'tune-speed', '--json', '--workers', '2']),
  );
  const { passed, objective } = JSON.parse(runs[0].stdout) as TuneResult;
  const { before = NaN, after = NaN } = objective;
  if (!passed || runs.some(({ stdout }) => stdout !== runs[0].stdout))
    throw new Error('tuning failed, or was not repeatable');
  const detail = `${(1000 * before).toFixed(1)} ms to ${(1000 * after).toFixed(1)} ms; every expectation holds`;
  return [
    {
      name: 'Tuning the example on two cores',
      value: median(runs.map(({ seconds }) => seconds)),
      unit: 's',
      atMost: 60,
    },
    { name: 'Its settling time before, against after', value: before / after, unit: '×', atLeast: 2, detail },
  ];
}
