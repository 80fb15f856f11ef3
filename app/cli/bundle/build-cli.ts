import { execFileSync } from 'node:child_process';
import { readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type BuildOptions } from 'esbuild';
import { inScratchFolder } from '../../node/files.ts';
import { packageRoot } from '../../node/package-root.ts';

export const FOR_NODE: BuildOptions = {
  absWorkingDir: packageRoot,
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['piscina', 'avr8js', 'electron'],
  logLevel: 'warning',
};

/** The builds that Node would choose are CommonJS, from which unused parts cannot be dropped. */
export const MODULE_BUILDS = {
  rxjs: './node_modules/rxjs/dist/esm/index.js',
  yaml: './node_modules/yaml/browser/index.js',
};

/** It takes two passes: without splitting, esbuild keeps all of mathjs in a module that is loaded lazily. */
async function bundleCommands(scratch: string): Promise<string> {
  await build({
    ...FOR_NODE,
    entryPoints: ['app/cli/cli.ts'],
    outdir: scratch,
    format: 'esm',
    splitting: true,
    alias: MODULE_BUILDS,
  });
  const { outputFiles } = await build({
    ...FOR_NODE,
    absWorkingDir: scratch,
    entryPoints: ['cli.js'],
    format: 'cjs',
    define: { 'import.meta.url': 'moduleUrl' },
    // Names and short lines stay, for the stack trace of an internal error.
    minifyWhitespace: true,
    lineLimit: 200,
    write: false,
  });
  // A Script has no `import()` of its own, so the launcher lends one.
  const code = outputFiles[0].text.replace(/\bimport\(/g, 'importModule(');
  // ASCII is read without decoding. esbuild has escaped all but regular expressions.
  const ascii = code.replace(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `(function (require, importModule, moduleUrl) {${ascii}})`;
}

/** After a run, the script holds compiled code for everything that the run used. */
function saveCompiledCode(folder: string, scratch: string): void {
  const program = `
    import { writeFileSync } from 'node:fs';
    import { cacheFile, script } from ${JSON.stringify(pathToFileURL(join(folder, 'cli.js')).href)};
    process.on('exit', () => writeFileSync(cacheFile, script.createCachedData()));`;
  const run = ['run', 'phase-short', '--csv', 'run.csv', '--vcd', 'run.vcd'];
  try {
    execFileSync(process.execPath, ['--input-type=module', '--eval', program, ...run], {
      cwd: scratch,
      stdio: 'ignore',
    });
  } catch {
    // A broken example is for the tests to report. Without a cache, the command line only starts more slowly.
  }
}

/** Writes cli.js, and the two files that it loads, into a folder two levels below the package's root. */
export async function buildCli(folder: string): Promise<void> {
  const outfile = join(folder, 'cli.js');
  await build({ ...FOR_NODE, entryPoints: ['app/cli/bundle/launcher.ts'], outfile, format: 'esm' });
  // V8 would take an old cache for a new script of the same length.
  for (const name of await readdir(folder)) if (name.endsWith('.cache')) await rm(join(folder, name));
  await inScratchFolder('build', async (scratch) => {
    await writeFile(join(folder, 'commands.js'), await bundleCommands(scratch));
    saveCompiledCode(folder, scratch);
  });
}
