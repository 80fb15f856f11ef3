import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { packageRoot } from '../node/package-root.ts';

/** Has a folder for each release. */
export const FIXTURES = join(packageRoot, 'app/release/fixtures');

/** Stands for the user's project folder in what a release wrote. */
export const PROJECT = '/project';

/** The sweep whose journal is kept half done. */
export const INTERRUPTED_SWEEP =
  'sweep examples/speed-step.yaml --vary fw.kp=20,30,40,50 --workers 1 --csv out/resumed.csv'.split(' ');

export interface Outcome {
  status: number | null;
  /** What `--json` printed. */
  json?: unknown;
}

export const readText = (...path: string[]): string => readFileSync(join(...path), 'utf8');

/** Relative paths, with forward slashes. */
export const filesIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => name.replaceAll('\\', '/'))
    .sort();

/** The arguments of each command, by its name, in the order in which they run. */
export function commandsOf(fixture: string): [string, string[]][] {
  const commands = JSON.parse(readText(fixture, 'commands.json')) as Record<string, string>;
  return Object.entries(commands).map(([name, line]) => [name, line.split(' ')]);
}

/** Lays out the user's project in `folder`, with an empty `out`. */
export function unpackProject(fixture: string, folder: string): void {
  cpSync(join(fixture, 'project'), folder, { recursive: true });
  for (const name of filesIn(folder).filter((each) => each.endsWith('.gz'))) {
    writeFileSync(join(folder, name.slice(0, -'.gz'.length)), gunzipSync(readFileSync(join(folder, name))));
  }
  mkdirSync(join(folder, 'out'));
}
