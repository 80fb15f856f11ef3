import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

// Becomes dist/node/cli.js. Compiling JavaScript is a third of a short run, and Node 20 keeps compiled code
// only for a Script. V8 ignores a cache that another version of it made.

const filename = fileURLToPath(new URL('commands.js', import.meta.url));
export const cacheFile = fileURLToPath(new URL('commands.cache', import.meta.url));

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
