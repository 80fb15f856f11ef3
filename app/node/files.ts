import { readdirSync, readFileSync, type Stats, statSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join, parse } from 'node:path';
import { InputError } from '../../sim-core/base/input-error.ts';
import { didYouMean } from '../../sim-core/base/suggest.ts';
import type { FileSource } from '../../sim-core/base/text/file-source.ts';
import { describeBytes, LIMITS } from '../../sim-core/base/text/limits.ts';
import { normalizePath, stemOf } from '../../sim-core/base/text/paths.ts';
import { errorCode, fileError, ifPossible } from './file-error.ts';
import { packageRoot } from './package-root.ts';

const library = normalizePath(join(packageRoot, 'scenarios'));

/** Undefined for whatever cannot be reached. */
export const statOf = (path: string): Stats | undefined => ifPossible(() => statSync(path));

export const namesIn = (folder: string): string[] => ifPossible(() => readdirSync(folder).sort()) ?? [];

/** Gives `work` an empty folder, which is removed afterwards. */
export async function inScratchFolder<T>(purpose: string, work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), `dyno08-${purpose}-`));
  return work(folder).finally(() => rm(folder, { recursive: true, force: true }));
}

/**
 * The paths that `*` and `?` stand for, since cmd and PowerShell leave them to the program. As in a POSIX shell, a
 * pattern that matches nothing stays as it is.
 */
export function expandWildcards(pattern: string): string[] {
  if (!/[*?]/.test(pattern) || statOf(pattern)) return [pattern];
  const path = normalizePath(pattern);
  const { root } = parse(path);
  let found = [root];
  for (const part of path.slice(root.length).split('/')) {
    const source = part
      .replace(/[$()+.[\]^{|}]/g, '\\$&')
      .replaceAll('?', '.')
      .replace(/\*+/g, '.*');
    const wanted = new RegExp(
      `^${part.startsWith('.') ? '' : '(?!\\.)'}${source}$`,
      process.platform === 'win32' ? 'iu' : 'u',
    );
    found = found.flatMap((folder) =>
      (/[*?]/.test(part) ? namesIn(folder || '.').filter((name) => wanted.test(name)) : [part]).map((name) =>
        join(folder, name),
      ),
    );
  }
  const existing = found.filter(statOf);
  return existing.length > 0 ? existing : [pattern];
}

function readBytes(file: string): Uint8Array {
  const stats = statSync(file);
  // A device or a pipe may never end.
  if (!stats.isFile())
    throw new InputError(`This is ${stats.isDirectory() ? 'a folder' : 'a device or a pipe'}, not a file.`, {
      file,
    });
  if (stats.size > LIMITS.fileBytes) {
    throw new InputError(`This file is larger than the limit of ${describeBytes(LIMITS.fileBytes)}.`, {
      file,
    });
  }
  return readFileSync(file);
}

export const nodeFiles: FileSource = {
  library,
  async read(file) {
    try {
      return readBytes(file);
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') throw fileError(error, file, 'read');
      throw new InputError(`There is no such file.${didYouMean(basename(file), namesIn(dirname(file)))}`, {
        file,
      });
    }
  },
  list: async (folder) => namesIn(folder),
};

/** The path for what a user typed: a file, or else the name of a shipped example. */
export function resolveScenario(nameOrPath: string): string {
  const path = normalizePath(nameOrPath);
  if (path.includes('/') || statOf(path)?.isFile()) return path;
  const examples = namesIn(library)
    .filter((name) => name.endsWith('.yaml'))
    .map(stemOf);
  if (examples.includes(path)) return `${library}/${path}.yaml`;
  if (statOf(path)) return path;
  const hint = didYouMean(path, [...namesIn('.'), ...examples]) || ' "dyno08 list" names the examples.';
  throw new InputError(`There is no such file, and no example of this name.${hint}`, { file: nameOrPath });
}
