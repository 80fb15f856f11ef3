import { readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';

const MOST_LINKS = 40;

/** As the system finds it, for which `link/..` is not `.`. Failing that, as Windows does, for which `absent/..` is. */
function realFolder(folder: string): string {
  for (const spelling of [folder, resolve(folder)]) {
    try {
      return realpathSync.native(spelling);
    } catch {
      continue;
    }
  }
  return resolve(folder);
}

/** The file that writing to `path` reaches, with every link followed, even to a file that does not exist yet. */
export function realPath(path: string): string {
  let next = path;
  for (let hops = 0; ; hops++) {
    const target = join(realFolder(dirname(next)), basename(next));
    try {
      const link = readlinkSync(target);
      if (hops === MOST_LINKS) return target;
      next = isAbsolute(link) ? link : dirname(target) + sep + link;
    } catch {
      return target;
    }
  }
}

/** `path`, unless a `..` after a link makes it lead elsewhere than it seems to. Paths in a scenario count from this. */
export function plainPath(path: string): string {
  return realPath(resolve(path)) === realPath(path) ? path : realPath(path);
}

/** The same for every name of one file, if it exists and its disk numbers files. NTFS uses all 64 bits. */
export function fileId(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return ino === 0n ? undefined : `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}
