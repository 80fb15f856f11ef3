import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { packageRoot } from '../node/package-root.ts';
import { scratchFolder } from '../testing/cli.ts';

// As in a user's shell: without what npm and Vitest tell their children, and without a stand-in for Electron.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(?!config_(registry|cache|userconfig|globalconfig))|VITEST|ELECTRON_|NODE_ENV)/.test(name),
  ),
);
const sh = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

const ROUTES = {
  'npm pack': (folder: string) => {
    sh(packageRoot, 'npm', 'pack', '--pack-destination', folder);
    return join(
      folder,
      readdirSync(folder).find((name) => name.endsWith('.tgz'))!,
    );
  },
  'a git URL': () => `git+${pathToFileURL(packageRoot).href.replace(/\/$/, '')}`,
};

async function firstAddress(cwd: string, bin: string) {
  const server = spawn(bin, ['open', 'phase-short'], {
    cwd,
    env: { ...env, DISPLAY: '', WAYLAND_DISPLAY: '' },
  });
  onTestFinished(() => void server.kill());
  const [line] = await once(createInterface(server.stdout), 'line');
  return /http:\/\/127\.0\.0\.1:\S+/.exec(line)![0];
}

test.each(Object.entries(ROUTES))(
  'installed from %s, everything works in an empty folder',
  async (_, source) => {
    const cwd = scratchFolder({ 'package.json': '{ "type": "module" }' });
    const { devDependencies } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8'));
    const tools = ['typescript', 'vitest', '@types/node'].map((name) => `${name}@${devDependencies[name]}`);
    sh(cwd, 'npm', 'install', '--no-audit', '--no-fund', source(cwd), ...tools);
    const installed = join(cwd, 'node_modules/dyno08');
    const bin = join(cwd, 'node_modules/.bin/dyno08');

    expect(sh(cwd, bin, 'list')).toMatch(/phase-short[^]*maxon-ec45-flat-30w/);
    expect(sh(cwd, bin, 'run', 'phase-short', 'avr-over-current')).toMatch(/PASS[^]*PASS/);

    cpSync(join(installed, 'scenarios/firmware/hall-drive/hall-drive.elf'), join(cwd, 'mine.elf'));
    sh(cwd, bin, 'init', 'mine.elf');
    const schema = /\$schema=(.+)/.exec(readFileSync(join(cwd, 'mine.yaml'), 'utf8'))![1];
    expect(existsSync(new URL(schema, pathToFileURL(`${cwd}/`)))).toBe(true);
    expect(sh(cwd, bin, 'run', 'mine.yaml')).toContain('PASS');
    sh(cwd, bin, 'sweep', 'mine.yaml', '--vary', 'fw.kp=30,40,50', '--csv', 'rows.csv');
    expect(readFileSync(join(cwd, 'rows.csv'), 'utf8').trim().split('\n')).toHaveLength(4);

    const page = await fetch(await firstAddress(cwd, bin));
    expect(await page.text()).toContain('<title>Dyno08</title>');

    cpSync(join(installed, 'docs/examples'), join(cwd, 'examples'), { recursive: true });
    const sources = readdirSync(join(cwd, 'examples')).filter((name) => /\.[jt]s$/.test(name));
    const strict =
      '--strict --noEmit --module nodenext --allowImportingTsExtensions --allowJs --checkJs --skipLibCheck'.split(
        ' ',
      );
    sh(join(cwd, 'examples'), 'npx', 'tsc', ...strict, ...sources.filter((name) => name !== 'contract.js'));
    // Apart, since the library's own types must not need Node's.
    sh(join(cwd, 'examples'), 'npx', 'tsc', ...strict, '--types', 'node', 'contract.js');
    expect(sh(cwd, 'node', '--test', '--test-reporter=tap', 'examples/contract.js')).toMatch(/^# pass 13$/m);
    expect(sh(cwd, 'npx', 'vitest', 'run', 'examples', '--testTimeout=60000', '--reporter=tap-flat')).toMatch(
      /^1\.\.5$/m,
    );
  },
);
