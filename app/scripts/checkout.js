// Plain JavaScript with no dependencies, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));
const SOURCES = ['app', 'sim-core', 'plant-models'];

/** Touched by each complete build, with the time at which that build began. */
export const BUILD_STAMP = join(root, 'dist', '.built');

/** @type {(path: string) => number} */
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** @type {(folder: string, time: number) => boolean} */
const changedSince = (folder, time) =>
  readdirSync(folder, { withFileTypes: true }).some((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return !/^(testing|fixtures)$/.test(entry.name) && changedSince(path, time);
    // The build itself writes the kernels' binaries, after it has begun.
    return !/\.test\.|^kernel-binary\.js$/.test(entry.name) && modified(path) > time;
  });

/** @type {(doing: string, command: string, args: string[]) => void} */
function run(doing, command, args) {
  console.error(`dyno08: ${doing}...`);
  // Standard output is kept for results. On Windows npm is a batch file, which needs a shell.
  const shell = command === 'npm' && process.platform === 'win32';
  if (spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], shell }).status === 0) return;
  console.error(`dyno08: ${doing} failed`);
  process.exit(3);
}

/** Installs and builds the checkout where it is missing or out of date. `types` adds the library's declarations. */
export function ensureReady(types = false) {
  const installed = modified(join(root, 'node_modules', '.package-lock.json'));
  // npm writes its record a moment before the lock file.
  if (installed + 5000 < modified(join(root, 'package-lock.json'))) {
    const options = ['--ignore-scripts', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
    run('installing', 'npm', ['ci', ...options]);
  }
  const built = modified(BUILD_STAMP);
  if (types || !built || SOURCES.some((folder) => changedSince(join(root, folder), built))) {
    run('building', process.execPath, [
      '--import',
      'tsx',
      'app/scripts/build.ts',
      ...(types ? ['--types'] : []),
    ]);
  }
}
