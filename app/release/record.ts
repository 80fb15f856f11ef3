// Fills fixtures/VERSION from a built checkout of that release: npx tsx app/release/record.ts CHECKOUT
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { flatten } from './declarations.ts';
import {
  commandsOf,
  filesIn,
  FIXTURES,
  INTERRUPTED_SWEEP,
  PROJECT,
  readText,
  unpackProject,
  type Outcome,
} from './fixture.ts';
import { surfaceOf, type Manifest } from './surface.ts';

const checkout = resolve(process.argv[2]);
const manifest = JSON.parse(readText(checkout, 'package.json')) as Manifest;
const fixture = join(FIXTURES, manifest.version);
const cli = join(checkout, 'dist/node/cli.js');
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'dyno08-release-')));

const dyno08 = (args: string[]): { status: number | null; stdout: string } =>
  spawnSync(process.execPath, [cli, ...args], { cwd: scratch, encoding: 'utf8', maxBuffer: 2 ** 28 });

/** Takes this machine's paths out of a text. */
function keep(name: string, content: string | Uint8Array): void {
  const path = join(fixture, name);
  mkdirSync(dirname(path), { recursive: true });
  const portable = (text: string): string =>
    text.replaceAll(scratch, PROJECT).replaceAll(checkout, '/dyno08');
  const bytes = typeof content === 'string' ? portable(content) : content;
  writeFileSync(path, name.endsWith('.gz') ? gzipSync(bytes) : bytes);
}

function keepExamples(): void {
  for (const name of filesIn(join(checkout, 'scenarios')).filter((each) => !each.startsWith('fixtures/'))) {
    const bytes = readFileSync(join(checkout, 'scenarios', name));
    if (name.endsWith('.yaml')) keep(`project/examples/${name}`, bytes);
    if (name.endsWith('.elf')) keep(`project/examples/${name}.gz`, bytes);
  }
}

function keepOutputs(): void {
  const outcomes = commandsOf(fixture).map(([name, args]): [string, Outcome] => {
    const { status, stdout } = dyno08(args);
    console.log(`${name}: exit status ${status}`);
    return [name, { status, json: args.includes('--json') ? JSON.parse(stdout) : undefined }];
  });
  keep('outcomes.json.gz', JSON.stringify(Object.fromEntries(outcomes)));
  for (const name of filesIn(join(scratch, 'out'))) keep(`out/${name}`, readText(scratch, 'out', name));
}

async function keepJournal(): Promise<void> {
  const journal = join(scratch, 'out/resumed.csv.partial');
  const sweep = spawn(process.execPath, [cli, ...INTERRUPTED_SWEEP], { cwd: scratch, stdio: 'ignore' });
  const ended = once(sweep, 'close');
  const rows = (): number => (existsSync(journal) ? readText(journal).split('\n').length - 2 : 0);
  while (sweep.exitCode === null && rows() < 2) await sleep(2);
  sweep.kill('SIGKILL');
  await ended;
  keep('resumed.csv.partial', readText(journal));
}

function keepDeclarations(): void {
  const types = join(scratch, 'types');
  const tsc = join(checkout, 'node_modules/typescript/bin/tsc');
  const options = ['-p', 'tsconfig.types.json', '--outDir', types, '--removeComments'];
  execFileSync(process.execPath, [tsc, ...options], { cwd: checkout, stdio: 'inherit' });
  keep('library.d.ts', flatten(join(types, 'app/library/index.d.ts'), types));
}

try {
  keepExamples();
  unpackProject(fixture, scratch);
  keepOutputs();
  await keepJournal();
  keepDeclarations();
  const schema = JSON.parse(readText(checkout, 'dist/scenario.schema.json')) as object;
  keep('surface.txt', `${surfaceOf(manifest, schema, (args) => dyno08(args).stdout).join('\n')}\n`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
