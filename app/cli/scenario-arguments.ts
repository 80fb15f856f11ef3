import { readdirSync } from 'node:fs';
import { InputError } from '../../sim-core/input-error.ts';
import { loadScenario } from '../../sim-core/scenario/load-scenario.ts';
import type { Scenario } from '../../sim-core/scenario/scenario.ts';
import { childOf } from '../../sim-core/scenario/tree.ts';
import { treeFromFile } from '../../sim-core/scenario/yaml-tree.ts';
import type { FileSource } from '../../sim-core/text/file-source.ts';
import { hasScenarioEnding, normalizePath, stemOf } from '../../sim-core/text/paths.ts';
import { findUnit } from '../../sim-core/units/unit.ts';
import { fileError } from '../node/file-error.ts';
import { nodeFiles, resolveScenario, statOf } from '../node/files.ts';
import type { ScenarioOptions } from './options.ts';

export interface ScenarioArgument {
  file: string;
  /** What `{name}` stands for in an output's path. */
  label: string;
  scenario: Scenario | InputError;
}

/** Gives an InputError as the result, so that one bad scenario does not end the rest. */
export async function orInputError<T>(work: () => Promise<T> | T): Promise<T | InputError> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Tells scenarios from the motors, boards and other files beside them. A YAML file that is broken counts. */
async function isScenario(file: string): Promise<boolean> {
  const tree = await orInputError(async () => treeFromFile({ file, bytes: await nodeFiles.read(file) }));
  if (tree instanceof InputError) return !/\.json$/i.test(file) || isBrokenJsonScenario(file);
  return ['duration', 'firmware', 'gates', 'motor'].some((key) => childOf(tree, key));
}

async function isBrokenJsonScenario(file: string): Promise<boolean> {
  const bytes = await orInputError(() => nodeFiles.read(file));
  return (
    !(bytes instanceof InputError) && /"motor"\s*:/.test(Buffer.from(bytes.subarray(0, 65_536)).toString())
  );
}

/** Links to folders are not followed, since they may go in a circle. */
async function scenariosIn(folder: string): Promise<string[]> {
  let entries;
  try {
    entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    throw fileError(error, folder, 'read');
  }
  const found: string[] = [];
  for (const entry of entries) {
    const path = normalizePath(`${folder}/${entry.name}`);
    if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
    if (entry.isDirectory()) found.push(...(await scenariosIn(path)));
    else if (hasScenarioEnding(path) && (await isScenario(path))) found.push(path);
  }
  return found;
}

function refuseSlip(argument: string, { set }: ScenarioOptions): void {
  if (/\.(elf|abs|s19|srec|hex|ihx)$/i.test(argument)) {
    const reason =
      'This is a firmware image. "dyno08 init" writes a scenario for it, and --firmware puts it into one.';
    throw new InputError(reason, { file: argument });
  }
  if (set && !statOf(argument) && findUnit(argument)) {
    throw new InputError(
      `"${argument}" stands alone. A value with a space needs quotes: --set "PATH=20 ${argument}".`,
    );
  }
}

async function expand(argument: string): Promise<{ file: string; label: string }[]> {
  const path = resolveScenario(argument);
  if (!statOf(path)?.isDirectory()) return [{ file: path, label: stemOf(path) }];
  const files = await scenariosIn(path);
  if (files.length === 0) throw new InputError('This folder holds no scenario.', { file: argument });
  const within = (file: string): string => (path === '.' ? file : file.slice(path.length + 1));
  return files.map((file) => ({ file, label: stemOf(within(file).replaceAll('/', '-')) }));
}

/** Loads the files, folders and examples that a command names. `inputs` also has what a bad scenario read. */
export async function loadArguments(
  names: readonly string[],
  { set, firmware }: ScenarioOptions,
): Promise<{ loaded: ScenarioArgument[]; inputs: string[]; files: FileSource }> {
  const read = new Map<string, Promise<Uint8Array>>();
  const files: FileSource = {
    ...nodeFiles,
    read(path) {
      const bytes = read.get(path) ?? nodeFiles.read(path);
      read.set(path, bytes);
      return bytes;
    },
  };
  const loaded: ScenarioArgument[] = [];
  for (const name of names) {
    refuseSlip(name, { set });
    for (const { file, label } of await expand(name)) {
      loaded.push({
        file,
        label,
        scenario: await orInputError(() => loadScenario(file, files, { set, firmware })),
      });
    }
  }
  return { loaded, inputs: [...read.keys()], files };
}
