import { mkdir, mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { posix } from 'node:path';
import { InputError } from '../../sim-core/base/input-error.ts';
import { normalizePath } from '../../sim-core/base/text/paths.ts';
import type { UserStore } from './user-store.ts';

const baseName = (path: string): string => posix.basename(normalizePath(path));

/** A browser hands over contents and not places. Files that were picked together are kept in one folder. */
export class Copies {
  readonly folder: string;

  constructor(private readonly store: UserStore) {
    this.folder = normalizePath(`${store.folder}/copies`);
  }

  async keep(files: { name: string; bytes: Uint8Array }[]): Promise<string[]> {
    const names = files.map(({ name }) => baseName(name));
    const unfit = names.find((name, index) => /^\.*$|[:\0]/.test(name) || names.indexOf(name) !== index);
    if (unfit !== undefined)
      throw new InputError('Each file needs a plain name of its own.', { file: unfit });
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    await this.dropUnused();
    const batch = normalizePath(await mkdtemp(`${this.folder}/`));
    const paths = names.map((name) => `${batch}/${name}`);
    await Promise.all(paths.map((path, index) => writeFile(path, files[index].bytes)));
    return paths;
  }

  /** The copy that stands in for an input of the copied `scenario`, wherever that says it lies. */
  async standIn(scenario: string, input: string): Promise<string> {
    const batch = posix.dirname(scenario);
    const wanted = baseName(input);
    const name = (await readdir(batch)).find((each) => each.toLowerCase() === wanted.toLowerCase());
    if (name) return `${batch}/${name}`;
    throw new InputError(
      'A browser hands over only the files that you pick. Pick or drop this one together with the scenario, or start `dyno08 open` with the path of the scenario.',
      { file: wanted },
    );
  }

  private async dropUnused(): Promise<void> {
    const drafts = await this.store.drafts();
    const used = [...(await this.store.recentFiles()), ...drafts.map(({ path }) => path)];
    for (const name of await readdir(this.folder)) {
      const batch = `${this.folder}/${name}`;
      if (!used.some((path) => posix.dirname(path) === batch))
        await rm(batch, { recursive: true, force: true });
    }
  }
}
