import type { FileSource } from '../base/text/file-source.ts';
import { normalizePath, stemOf } from '../base/text/paths.ts';
import { type PresetKind, presetFolder, yamlFilesIn } from './presets.ts';
import { childOf } from './tree.ts';
import { treeFromFile } from './yaml-tree.ts';

/** A shipped example or preset. */
export interface LibraryEntry {
  /** What a user types to choose it. */
  name: string;
  file: string;
  /** An example's `name`, or else its own. */
  title: string;
  description: string;
}

async function entriesIn(files: FileSource, folder: string): Promise<LibraryEntry[]> {
  const read = async (fileName: string): Promise<LibraryEntry> => {
    const [name, file] = [stemOf(fileName), `${folder}/${fileName}`];
    const tree = treeFromFile({ file, bytes: await files.read(file) });
    const textAt = (key: string): string | undefined => {
      const node = childOf(tree, key);
      return node?.kind === 'scalar' ? String(node.value).trim() : undefined;
    };
    return { name, file, title: textAt('name') ?? name, description: textAt('description') ?? '' };
  };
  return Promise.all((await yamlFilesIn(files, folder)).map(read));
}

export function listExamples(files: FileSource): Promise<LibraryEntry[]> {
  return entriesIn(files, normalizePath(files.library));
}

export async function listPresets(files: FileSource): Promise<Record<`${PresetKind}s`, LibraryEntry[]>> {
  return {
    motors: await entriesIn(files, presetFolder(files, 'motor')),
    boards: await entriesIn(files, presetFolder(files, 'board')),
  };
}
