import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { TuneResult } from '../../sim-core/studies/tune/tune.ts';
import { inScratchFolder, median, mediansInTurns, type Figure } from './figure.ts';
import { dyno08, type Ended } from './timer.ts';

const REPEATS = 3;

/** A lone worker's compiler and garbage collector use any core that is free, so it is also timed when held to one. */
async function twoCoresAgainstOne(folder: string): Promise<Figure[]> {
  const csv = join(folder, 'rows.csv');
  const tables = new Set<string>();
  const campaign = (workers: string, cores: string) => async (): Promise<number> => {
    const args = ['sweep', 'fault-campaign', '--csv', csv, '--workers', workers];
    // The campaign fails on purpose.
    const { seconds } = await dyno08(args, { launcher: ['taskset', '-c', cores], status: 1 });
    if (tables.add(readFileSync(csv, 'utf8')).size > 1) throw new Error('the sweeps gave different rows');
    rmSync(csv);
    return seconds;
  };
  const [two, held, free] = await mediansInTurns(
    REPEATS,
    campaign('2', '0,1'),
    campaign('1', '0'),
    campaign('1', '0,1'),
  );
  const against = (one: number): Pick<Figure, 'value' | 'unit' | 'detail'> => ({
    value: one / two,
    unit: '×',
    detail: `fault campaign in ${two.toFixed(1)} s against ${one.toFixed(1)} s; same bytes`,
  });
  return [
    { name: 'Sweep on two cores, against one', ...against(held) },
    { name: 'Two workers against one, both with two cores', ...against(free) },
  ];
}

async function memory(): Promise<Figure[]> {
  const short = ['duration=3 ms', 'events=[]', 'measure={}', 'expect=[peak(ia) < 9 A]'].flatMap((one) => [
    '--set',
    one,
  ]);
  const sweep = ['sweep', 'speed-step', ...short, '--vary', 'motor.resistance=+-10 %', '--workers', '2'];
  const peakFor = async (runs: string): Promise<number> =>
    (await dyno08([...sweep, '--samples', runs])).megabytes;
  const [few, many] = [await peakFor('1000'), await peakFor('10000')];
  const detail = `${many.toFixed(0)} MB against ${few.toFixed(0)} MB`;
  return [{ name: 'Peak memory of 10,000 runs, against 1,000', value: many / few, unit: '×', detail }];
}

export async function sweep(): Promise<Figure[]> {
  return [...(await inScratchFolder(twoCoresAgainstOne)), ...(await memory())];
}

export async function tuning(): Promise<Figure[]> {
  const runs: Ended[] = [];
  while (runs.length < REPEATS) runs.push(await dyno08(['tune', 'tune-speed', '--json', '--workers', '2']));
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
    },
    { name: 'Its settling time before, against after', value: before / after, unit: '×', detail },
  ];
}
