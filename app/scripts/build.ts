import { spawnSync } from 'node:child_process';
import { rm, utimes, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { scenarioJsonSchema } from '../../sim-core/scenario/json-schema.ts';
import { buildCli, FOR_NODE, MODULE_BUILDS } from '../cli/bundle/build-cli.ts';
import { packageRoot } from '../node/package-root.ts';
import { buildApp } from './build-app.ts';
import { buildKernels } from './build-kernels.ts';
import { BUILD_STAMP } from './checkout.js';

const dist = join(packageRoot, 'dist');

/** Dependencies are bundled in, since Node takes longer to find their many files than a short run takes. */
function buildModules(): Promise<unknown> {
  return build({
    ...FOR_NODE,
    entryPoints: {
      'study-worker': 'app/cli/study-worker.ts',
      library: 'app/library/index.ts',
      contract: 'app/library/contract.ts',
    },
    outdir: join(dist, 'node'),
    splitting: true,
    format: 'esm',
    alias: MODULE_BUILDS,
    // Bundled CommonJS packages call `require` for Node's own modules.
    banner: {
      js: "import { createRequire as bundleRequire } from 'node:module'; const require = bundleRequire(import.meta.url);",
    },
  });
}

function buildTypes(): void {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const { status } = spawnSync(process.execPath, [tsc, '-p', 'tsconfig.types.json'], {
    cwd: packageRoot,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(1);
}

const began = new Date();
await rm(BUILD_STAMP, { force: true });
await rm(join(dist, 'node'), { recursive: true, force: true });
await buildKernels();
await Promise.all([buildCli(join(dist, 'node')), buildModules(), buildApp(dist)]);
await writeFile(join(dist, 'scenario.schema.json'), `${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`);
if (process.argv.includes('--types')) buildTypes();
await writeFile(BUILD_STAMP, '');
await utimes(BUILD_STAMP, began, began);
