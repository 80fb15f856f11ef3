import { readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { ifPossible } from './file-error.ts';

const MOST_LINKS = 40;

/** As the system finds it, for which `link/..` is not `.`. Failing that, as Windows does, for which `absent/..` is. */
function realFolder(folder: string): string {
  const real = (spelling: string): string | undefined => ifPossible(() => realpathSync.native(spelling));
  return real(folder) ?? real(resolve(folder)) ?? resolve(folder);
}

/** The file that writing to `path` reaches, with every link followed, even to a file that does not exist yet. */
export function realPath(path: string): string {
  let next = path;
  for (let hops = 0; ; hops++) {
    const target = join(realFolder(dirname(next)), basename(next));
    const link = ifPossible(() => readlinkSync(target));
    if (link === undefined || hops === MOST_LINKS) return target;
    next = isAbsolute(link) ? link : dirname(target) + sep + link;
  }
}

/** `path`, unless a `..` after a link makes it lead elsewhere than it seems to. Paths in a scenario count from this. */
export function plainPath(path: string): string {
  return realPath(resolve(path)) === realPath(path) ? path : realPath(path);
}

/** The same for every name of one file, if it exists and its disk numbers files. NTFS uses all 64 bits. */
export function fileId(path: string): string | undefined {
  const stats = ifPossible(() => statSync(path, { bigint: true }));
  return stats?.ino ? `${stats.dev}:${stats.ino}` : undefined;
}
