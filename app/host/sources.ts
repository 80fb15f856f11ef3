import { readdir } from 'node:fs/promises';
import { posix } from 'node:path';
import { decodeText } from '../../sim-core/base/text/decode.ts';
import { normalizePath } from '../../sim-core/base/text/paths.ts';
import { nodeFiles } from '../node/files.ts';

const SOURCE_ENDING = /\.(c|h|cc|cpp|hpp|s|asm|inc)$/i;
const SOURCE_FOLDERS = ['', 'src', 'source', 'sources'];

/** Follows names downward in any letter case, as Windows does. It cannot leave `folder`. */
async function descend(folder: string, names: string[]): Promise<string | undefined> {
  if (names.length === 0) return folder;
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const alike = entries.filter(
    (entry) => entry.name.toLowerCase() === names[0].toLowerCase() && !entry.isSymbolicLink(),
  );
  const entry = alike.find(({ name }) => name === names[0]) ?? alike.at(0);
  return entry && descend(posix.join(folder, entry.name), names.slice(1));
}

/**
 * Debug data names a source as the compiler saw it, often on another machine. It is looked for in the
 * folders of the `near` files and those above them, by the longest end of that path that exists there.
 */
export async function findSource(file: string, near: readonly string[]): Promise<string | undefined> {
  if (!SOURCE_ENDING.test(file)) return undefined;
  const names = normalizePath(file).split('/');
  const roots = near.flatMap((each) => [posix.dirname(each), posix.dirname(posix.dirname(each))]);
  for (let skipped = 0; skipped < names.length; skipped++) {
    for (const root of new Set(roots)) {
      for (const folder of SOURCE_FOLDERS) {
        const path = await descend(root, [folder, ...names.slice(skipped)].filter(Boolean));
        if (path) return decodeText(await nodeFiles.read(path), path);
      }
    }
  }
  return undefined;
}
