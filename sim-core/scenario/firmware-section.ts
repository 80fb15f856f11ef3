import type { Firmware } from '../firmware/firmware.ts';
import { loadFirmware } from '../firmware/load-firmware.ts';
import { buildNames } from '../firmware/symbols-beside.ts';
import { InputError } from '../base/input-error.ts';
import { pathBeside, withEnding } from '../base/text/paths.ts';
import { type InputFile, type InputReader, ReadCache } from './input-reader.ts';
import type { Scenario } from './scenario.ts';
import type { ScenarioFile } from './schema/scenario-file.ts';
import { placeAt, type Tree } from './tree.ts';
import { isElf } from '../firmware/elf/elf-file.ts';

type Section = NonNullable<ScenarioFile['firmware']>;

const loaded = new ReadCache<Firmware>();

/** The symbols that a scenario names belong to its own image. Another image brings its own, if it can. */
async function symbolsFor(
  image: InputFile,
  names: string[],
  reader: InputReader,
): Promise<InputFile[] | undefined> {
  for (const build of buildNames(image.file)) {
    const beside = new Set(names.map((name) => withEnding(pathBeside(image.file, `${build}.`), name)));
    try {
      return await Promise.all([...beside].map((file) => reader.read(file)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return isElf(image.bytes) ? [] : undefined;
}

/** `replaced` says that the image is not the one that the scenario names. */
export async function readFirmwareSection(
  section: Section,
  tree: Tree,
  reader: InputReader,
  replaced: boolean,
): Promise<NonNullable<Scenario['firmware']>> {
  const readAll = (key: string, paths: string[]): Promise<InputFile[]> =>
    Promise.all(paths.map((path, index) => reader.readNamed(path, placeAt(tree, ['firmware', key, index]))));
  const names = section.symbols ?? [];
  const images = await readAll('file', section.file);
  const own = replaced ? await symbolsFor(images[0], names, reader) : undefined;
  const symbols = own ?? (await readAll('symbols', names));
  const declared = Object.entries(section.variables).map(([name, declaration]) => ({
    ...declaration,
    name: name.replace(/^fw\./, ''),
    place: placeAt(tree, ['firmware', 'variables', name]),
  }));
  const identity = [...images, ...symbols].flatMap(({ file, bytes }) => [file, bytes]);
  const firmware = loaded.get(images[0].bytes, [...identity, JSON.stringify(declared)], () =>
    loadFirmware(images, symbols, declared),
  );
  const warnings = [...firmware.warnings];
  if (replaced && !own) {
    const wanted = withEnding(images[0].file, names[0]);
    warnings.push(
      `There is no ${wanted}, so the symbols come from ${symbols[0].file}. They may be those of another build.`,
    );
  }
  const set = Object.entries(section.set).map(([name, value]) => [name.replace(/^fw\./, ''), value] as const);
  return { ...firmware, warnings, set: Object.fromEntries(set) };
}
