import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageRoot } from '../node/package-root.ts';
import { median, medianOf, type Figure } from './figure.ts';
import { dyno08, timer } from './timer.ts';

const PROCESSES = 5;
const SIMULATED_SECONDS = 10;
const thisFile = fileURLToPath(import.meta.url);

interface Repeats {
  duration: number;
  rates: number[];
}

/** Runs the example over and over, as a sweep would. The first run also waits for V8's compiler. */
async function repeat(name: string): Promise<Repeats> {
  const time = await timer(name);
  const repeats: Repeats = { duration: 0, rates: [] };
  while (repeats.rates.length * repeats.duration < SIMULATED_SECONDS) {
    const { rate, result } = await time();
    repeats.duration = result.time;
    repeats.rates.push(rate);
  }
  return repeats;
}

async function example(name: string): Promise<Figure> {
  const value = await medianOf(PROCESSES, async () => (await dyno08(['run', name])).seconds);
  const output = execFileSync(process.execPath, [...process.execArgv, thisFile, name], { encoding: 'utf8' });
  const { duration, rates } = JSON.parse(output) as Repeats;
  const [whole, first, repeated] = [duration / value, rates[0], median(rates)].map((rate) =>
    rate.toPrecision(2),
  );
  const detail = `for ${duration} s: ${whole} × real time; the first run alone ${first} ×, repeated ${repeated} ×`;
  return { name: `dyno08 run ${name}`, value, unit: 's', detail };
}

export async function examples(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const file of readdirSync(join(packageRoot, 'scenarios')))
    if (file.endsWith('.yaml')) figures.push(await example(basename(file, '.yaml')));
  return figures;
}

// Each example is repeated in a fresh process, of which this file is the program.
if (process.argv[1] === thisFile) console.log(JSON.stringify(await repeat(process.argv[2])));
