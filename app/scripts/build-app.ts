import { existsSync } from 'node:fs';
import { copyFile, mkdir } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { packageRoot } from '../node/package-root.ts';

const PLOTLY = 'plotly.js-cartesian-dist-min';

const WORKERS = {
  worker: 'app/worker/worker.ts',
  'study-worker': 'app/workbench/studies/study-worker.ts',
};

/** Plotly comes minified, so it is copied and loaded by a script tag of its own. Imports get its global. */
const plotlyFromGlobal: Plugin = {
  name: 'plotly-from-global',
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`^${PLOTLY}$`) }, ({ path }) => ({ path, namespace: 'global' }));
    bundler.onLoad({ filter: /./, namespace: 'global' }, () => ({ contents: 'module.exports = Plotly' }));
  },
};

/** Builds the desktop shell into `dist/electron`, and the page with its workers into `dist/workbench`. */
export async function buildApp(dist = join(packageRoot, 'dist')): Promise<void> {
  const page = join(dist, 'workbench');
  const common: BuildOptions = { absWorkingDir: packageRoot, bundle: true, logLevel: 'warning' };
  // CommonJS, because a sandboxed preload can be nothing else, and older Electrons need it for main too.
  const forElectron: BuildOptions = {
    ...common,
    outdir: join(dist, 'electron'),
    outExtension: { '.js': '.cjs' },
    platform: 'node',
    format: 'cjs',
    mainFields: ['module', 'main'],
    target: 'node18',
    external: ['electron'],
  };
  const forPage: BuildOptions = {
    ...common,
    outdir: page,
    format: 'esm',
    target: ['chrome114', 'firefox120', 'safari17'],
    minifyWhitespace: true,
    loader: { '.svg': 'dataurl' },
  };
  const copy = (from: string, name: string): Promise<void> => copyFile(from, join(page, name));

  await mkdir(page, { recursive: true });
  await Promise.all([
    build({
      ...forElectron,
      entryPoints: ['app/electron/main.ts'],
      define: { 'import.meta.url': 'bundleUrl' },
      banner: { js: "const bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
    }),
    build({ ...forElectron, entryPoints: ['app/electron/preload.ts'] }),
    build({ ...forPage, entryPoints: { main: 'app/workbench/main.tsx' }, plugins: [plotlyFromGlobal] }),
    build({
      ...forPage,
      entryPoints: Object.fromEntries(
        Object.entries(WORKERS).filter(([, source]) => existsSync(join(packageRoot, source))),
      ),
    }),
    copy(join(packageRoot, 'app/workbench/index.html'), 'index.html'),
    copy(join(packageRoot, 'app/assets/icon.svg'), 'icon.svg'),
    copy(join(packageRoot, 'app/assets/icon.png'), 'icon.png'),
    copy(createRequire(import.meta.url).resolve(PLOTLY), 'plotly.js'),
  ]);
}
