import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

// Becomes dist/node/cli.js. Compiling JavaScript is a third of a short run, and Node 20 keeps compiled code
// only for a Script. V8 ignores a cache that another version of it made, but crashes on one from another build of
// the same version. So the cache is named for the build of Node that made it.

const filename = fileURLToPath(new URL('commands.js', import.meta.url));
const build = [process.platform, process.arch, process.version, statSync(process.execPath).size].join('-');
export const cacheFile = fileURLToPath(new URL(`commands-${build}.cache`, import.meta.url));

export const script = new Script(readFileSync(filename, 'latin1'), {
  filename,
  cachedData: existsSync(cacheFile) ? readFileSync(cacheFile) : undefined,
});

type Commands = (
  require: NodeJS.Require,
  importModule: (name: string) => Promise<unknown>,
  moduleUrl: string,
) => void;
(script.runInThisContext() as Commands)(
  createRequire(import.meta.url),
  (name) => import(name),
  import.meta.url,
);
