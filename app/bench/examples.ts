import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { packageRoot } from '../node/package-root.ts';
import { median, type Figure } from './figure.ts';

/** Each has a process of its own, since the first run in a process also waits for V8's compiler. */
function example(name: string): Figure {
  const program = join(packageRoot, 'app/bench/repeat-example.ts');
  const output = execFileSync(process.execPath, [...process.execArgv, program, name], { encoding: 'utf8' });
  const rates = JSON.parse(output) as number[];
  const detail = `first of ${rates.length} runs: ${rates[0].toPrecision(2)}`;
  return { name, value: median(rates), unit: '× real time', atLeast: 5, detail };
}

export function examples(): Figure[] {
  const files = readdirSync(join(packageRoot, 'scenarios')).filter((file) => file.endsWith('.yaml'));
  return files.map((file) => example(basename(file, '.yaml')));
}
