import { spawn, spawnSync, type SpawnOptionsWithoutStdio, type SpawnSyncOptions } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { packageRoot } from '../node/package-root.ts';

/** The built command line. DYNO08_CLI names another build. */
export const CLI = process.env.DYNO08_CLI ?? join(packageRoot, 'dist/node/cli.js');

const environment = (own: NodeJS.ProcessEnv = {}) => ({
  ...process.env,
  FORCE_COLOR: '',
  NO_COLOR: '',
  ...own,
});

/** Runs `dyno08` to its end. */
export function dyno08(args: readonly string[], options: SpawnSyncOptions = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    timeout: 110_000,
    maxBuffer: 2 ** 28,
    ...options,
    env: environment(options.env),
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

/** Starts `dyno08`, for a test that talks to it or interrupts it. It is ended with the test. */
export function startDyno08(args: readonly string[], options: SpawnOptionsWithoutStdio = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { ...options, env: environment(options.env) });
  const ended = new Promise<{ status: number | null; signal: string | null }>((resolve) =>
    child.on('close', (status, signal) => resolve({ status, signal })),
  );
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, ended };
}

/** A folder with these files, which is removed after the test. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'dyno08-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
