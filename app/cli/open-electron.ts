import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { argumentsFor } from '../electron/arguments.ts';
import { WINDOW_OPEN, type OpenRequest } from '../host/calls.ts';
import { inScratchFolder } from '../node/files.ts';
import { EXIT } from './terminal.ts';

/** Why there will be no desktop window, as a phrase. */
export class NoWindow extends Error {}

/** Milliseconds without a byte after which a download counts as failed: before the first, and later. */
const PATIENCE = { first: 5000, later: 60_000 };
const POLL_MS = 250;

const PROGRAM =
  { darwin: 'Electron.app/Contents/MacOS/Electron', win32: 'electron.exe' }[process.platform as string] ??
  'electron';

export const hasDisplay = (): boolean =>
  process.platform === 'darwin' ||
  process.platform === 'win32' ||
  Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** The line of a program's complaints that says most, without Chromium's prefix. A remedy comes at its end. */
function causeIn(output: string): string {
  const lines = output.split('\n').map((line) => line.trim());
  const line = [/FATAL/, /error/i, /./].map((sign) => lines.find((each) => sign.test(each))).find(Boolean);
  return (line ?? 'it gave no reason').replace(/^\[.*?\] /, '').replace(/\.( See http.*)?$/, '');
}

/** What makes Electron's installer use the proxy of the environment, or else npm's. Empty if there is none. */
function proxySettings(): NodeJS.ProcessEnv {
  const first = (...names: string[]): string | undefined =>
    names.flatMap((name) => [process.env[name], process.env[name.toUpperCase()]]).find(Boolean);
  const secure = first('https_proxy', 'http_proxy', 'npm_config_https_proxy', 'npm_config_proxy');
  if (!secure) return {};
  // Without a scheme, the installer would go round the proxy in silence.
  const asUrl = (proxy: string): string => (proxy.includes('://') ? proxy : `http://${proxy}`);
  const settings = {
    https_proxy: asUrl(secure),
    http_proxy: asUrl(first('http_proxy', 'npm_config_proxy') ?? secure),
    no_proxy: first('no_proxy', 'npm_config_noproxy') ?? '',
  };
  // Windows keeps only one of two names that differ in case.
  const capitals = Object.entries(settings).map(([name, value]) => [name.toUpperCase(), value] as const);
  return { ...settings, ...Object.fromEntries(capitals), ELECTRON_GET_USE_PROXY: '1' };
}

async function bytesIn(folder: string): Promise<number> {
  const names = await readdir(folder, { recursive: true }).catch(() => []);
  const found = await Promise.all(names.map((name) => stat(join(folder, name)).catch(() => undefined)));
  return found.reduce((sum, each) => sum + (each?.isFile() ? each.size : 0), 0);
}

/** Runs Electron's own installer. That waits for ever on a silent network, so its files are watched. */
async function download(electronFolder: string, scratch: string): Promise<void> {
  const proxy = proxySettings();
  const installer = spawn(process.execPath, [join(electronFolder, 'install.js')], {
    env: { ...process.env, ...proxy, TMPDIR: scratch, TMP: scratch, TEMP: scratch },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let complaints = '';
  installer.stderr.on('data', (chunk: Buffer) => (complaints += chunk.toString()));

  let size = 0;
  let deadline = Date.now() + PATIENCE.first;
  let begun = false;
  const watcher = setInterval(async () => {
    const now = (await bytesIn(scratch)) + (await bytesIn(join(electronFolder, 'dist')));
    if (now !== size) {
      if (!begun) console.error('dyno08: downloading Electron, this once (--browser does without it)...');
      [size, deadline, begun] = [now, Date.now() + PATIENCE.later, true];
    }
    if (Date.now() > deadline) installer.kill();
  }, POLL_MS);

  const [status] = (await once(installer, 'close')) as [number | null];
  clearInterval(watcher);
  if (status !== 0) {
    const cause = installer.killed ? 'no answer' : causeIn(complaints);
    throw new NoWindow(`Electron's download failed (${cause}${proxy.https_proxy ? '; a proxy is set' : ''})`);
  }
}

async function findElectron(root: string): Promise<string> {
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (override) {
    if (existsSync(join(override, PROGRAM))) return join(override, PROGRAM);
    throw new NoWindow(`ELECTRON_OVERRIDE_DIST_PATH names a folder without ${PROGRAM}`);
  }
  let folder: string;
  try {
    folder = dirname(createRequire(join(root, 'package.json')).resolve('electron/package.json'));
  } catch {
    throw new NoWindow('Electron is not installed (`npm install --save-dev electron` adds it)');
  }
  const program = join(folder, 'dist', PROGRAM);
  // The installer writes path.txt last.
  if (!existsSync(join(folder, 'path.txt')) || !existsSync(program))
    await inScratchFolder('electron', (scratch) => download(folder, scratch));
  return program;
}

/** Shows the package at `root` in a desktop window, and resolves with the exit status when that closes. */
export async function runElectron(
  root: string,
  request: OpenRequest | undefined,
  plugins?: readonly string[],
): Promise<number> {
  if (!hasDisplay()) throw new NoWindow('there is no display for a window');
  // Editors that are built on Electron leave this set in their terminals.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const electron = spawn(await findElectron(root), [root, ...argumentsFor(request, plugins)], {
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  let opened = false;
  for (const stream of [electron.stdout, electron.stderr]) {
    stream.on('data', (chunk: Buffer) => {
      output = (output + chunk.toString()).slice(-10_000);
      if (opened || !output.includes(WINDOW_OPEN)) return;
      console.error(WINDOW_OPEN);
      [opened, output] = [true, ''];
    });
  }
  const stop = (): void => void electron.kill();
  process.on('SIGINT', stop).on('SIGTERM', stop);
  const [status] = (await once(electron, 'close').catch((error: Error) => [
    (output = error.message),
  ])) as unknown[];
  process.off('SIGINT', stop).off('SIGTERM', stop);

  if (status === 0 || electron.killed) return EXIT.passed;
  const cause = causeIn(output);
  const hint = /sandbox/i.test(cause) ? '; ELECTRON_DISABLE_SANDBOX=1 starts it without its sandbox' : '';
  if (!opened) throw new NoWindow(`Electron did not start (${cause}${hint})`);
  console.error(`dyno08: the window ended unexpectedly (${cause})`);
  return EXIT.internalError;
}
