import { copyFile, mkdir, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { inScratchFolder } from '../node/files.ts';
import { packageRoot } from '../node/package-root.ts';

const PLOTLY = 'plotly.js-cartesian-dist-min';

const WORKERS = {
  worker: 'app/worker/worker.ts',
  'study-worker': 'app/workbench/studies/study-worker.ts',
  plugins: 'app/worker/plugins.ts',
};

/** Plotly comes minified, so it is copied and loaded by a script tag of its own. Imports get its global. */
const plotlyFromGlobal: Plugin = {
  name: 'plotly-from-global',
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`^${PLOTLY}$`) }, ({ path }) => ({ path, namespace: 'global' }));
    bundler.onLoad({ filter: /./, namespace: 'global' }, () => ({ contents: 'module.exports = Plotly' }));
  },
};

const COMMON: BuildOptions = { absWorkingDir: packageRoot, bundle: true, logLevel: 'warning' };

/** Without splitting, esbuild keeps all of mathjs once a lazily loaded module reaches it: a second of start-up. */
const SPLIT: BuildOptions = { format: 'esm', splitting: true };

/** CommonJS, because a sandboxed preload can be nothing else, and older Electrons need it for main too. */
async function buildShell(outdir: string): Promise<void> {
  const forNode: BuildOptions = { ...COMMON, platform: 'node', target: 'node18', external: ['electron'] };
  const flat: BuildOptions = { ...forNode, outdir, format: 'cjs', outExtension: { '.js': '.cjs' } };
  await inScratchFolder('build', async (scratch) => {
    await build({ ...forNode, ...SPLIT, entryPoints: ['app/electron/main.ts'], outdir: scratch });
    await build({
      ...flat,
      absWorkingDir: scratch,
      entryPoints: ['main.js'],
      define: { 'import.meta.url': 'bundleUrl' },
      banner: { js: "const bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
    });
  });
  await build({ ...flat, entryPoints: ['app/electron/preload.ts'] });
}

async function buildPage(outdir: string): Promise<void> {
  const forPage: BuildOptions = {
    ...COMMON,
    ...SPLIT,
    outdir,
    target: ['chrome114', 'firefox120', 'safari17'],
    minifyWhitespace: true,
  };
  const copy = (from: string, name: string): Promise<void> => copyFile(from, join(outdir, name));

  // Chunks are named by their content, so old ones would pile up.
  await rm(outdir, { recursive: true, force: true });
  await mkdir(outdir, { recursive: true });
  await Promise.all([
    build({ ...forPage, entryPoints: { main: 'app/workbench/main.tsx' }, plugins: [plotlyFromGlobal] }),
    build({ ...forPage, entryPoints: WORKERS }),
    copy(join(packageRoot, 'app/workbench/index.html'), 'index.html'),
    copy(join(packageRoot, 'app/assets/icon.svg'), 'icon.svg'),
    copy(join(packageRoot, 'app/assets/icon.png'), 'icon.png'),
    copy(createRequire(import.meta.url).resolve(PLOTLY), 'plotly.js'),
  ]);
}

/** Builds the desktop shell into `dist/electron`, and the page with its workers into `dist/workbench`. */
export async function buildApp(dist: string): Promise<void> {
  await Promise.all([buildShell(join(dist, 'electron')), buildPage(join(dist, 'workbench'))]);
}
