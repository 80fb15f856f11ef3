import { readdirSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { InputError, orError } from '../../sim-core/base/input-error.ts';
import { loadScenario } from '../../sim-core/scenario/load-scenario.ts';
import { placeOf, type Scenario } from '../../sim-core/scenario/scenario.ts';
import { childOf, plainOf } from '../../sim-core/scenario/tree.ts';
import { treeFromFile } from '../../sim-core/scenario/yaml-tree.ts';
import type { FileSource } from '../../sim-core/base/text/file-source.ts';
import { describeCount, LIMITS } from '../../sim-core/base/text/limits.ts';
import { hasScenarioEnding, normalizePath, stemOf, withEnding } from '../../sim-core/base/text/paths.ts';
import { findUnit } from '../../sim-core/base/units/unit.ts';
import { withFile } from '../node/file-error.ts';
import { expandWildcards, nodeFiles, resolveScenario, statOf } from '../node/files.ts';
import { filesNamedIn, pluginFiles, scenarioFiles } from './named-files.ts';
import type { ScenarioOptions } from './options.ts';

export interface ScenarioArgument {
  file: string;
  /** What `{name}` stands for in an output's path. */
  label: string;
  scenario: Scenario | InputError;
}

/** Gives an InputError as the result, so that one bad scenario does not end the rest. */
export async function orInputError<T>(work: () => Promise<T>): Promise<T | InputError> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Tells scenarios from the motors, boards and other files beside them. A YAML file that is broken counts. */
async function isScenario(file: string): Promise<boolean> {
  const bytes = await orInputError(() => nodeFiles.read(file));
  const tree = bytes instanceof InputError ? bytes : orError(() => treeFromFile({ file, bytes }));
  if (!(tree instanceof InputError))
    return ['duration', 'firmware', 'gates', 'motor'].some((key) => childOf(tree, key));
  const start = bytes instanceof InputError ? '' : Buffer.from(bytes.subarray(0, 65_536)).toString();
  return !/\.json$/i.test(file) || /"motor"\s*:/.test(start);
}

/** Links to folders are not followed, since they may go in a circle. */
async function scenariosIn(folder: string): Promise<string[]> {
  const entries = withFile(folder, 'read', () => readdirSync(folder, { withFileTypes: true }));
  const found: string[] = [];
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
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

/** Different files with one label get the folders that tell them apart. */
function withDistinctLabels(loaded: ScenarioArgument[]): ScenarioArgument[] {
  return loaded.map((argument) => {
    const rivals = loaded.filter(({ label }) => label === argument.label).map(({ file }) => resolve(file));
    if (new Set(rivals).size === 1) return argument;
    let shared = resolve(argument.file, '..');
    const isOutside = (file: string): boolean => /^\.\.[\\/]/.test(relative(shared, file));
    while (rivals.some(isOutside)) shared = resolve(shared, '..');
    return { ...argument, label: stemOf(relative(shared, argument.file).replace(/:?[\\/]/g, '-')) };
  });
}

/** The files that only a scenario's sweep or tuning reads. */
export async function studyFiles(file: string, files: FileSource): Promise<string[]> {
  const tree = treeFromFile({ file, bytes: await files.read(file) });
  const sections = ['sweep', 'tune'].flatMap((key) => childOf(tree, key) ?? []);
  return filesNamedIn(JSON.stringify(sections.map(plainOf)), file);
}

/** What a scenario that failed to load might have read. */
function intendedInputs(file: string, { set = {}, firmware }: ScenarioOptions): string[] {
  const named = [...scenarioFiles(file), ...filesNamedIn(Object.values(set).join('\n'))];
  if (firmware === undefined) return named;
  return [...named, firmware, ...named.map((model) => withEnding(firmware, model)).filter(statOf)];
}

/** Loads the files, folders and examples that a command names. `inputs` are the files that no output may replace. */
export async function loadArguments(
  names: readonly string[],
  { set, firmware, plugin }: ScenarioOptions,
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
  const unread = pluginFiles(plugin);
  for (const name of names.flatMap(expandWildcards)) {
    refuseSlip(name, { set });
    for (const { file, label } of await expand(name)) {
      const scenario = await orInputError(() => loadScenario(file, files, { set, firmware }));
      loaded.push({ file, label, scenario });
      unread.push(
        ...(scenario instanceof InputError
          ? intendedInputs(file, { set, firmware })
          : await studyFiles(file, files)),
      );
    }
  }
  return { loaded: withDistinctLabels(loaded), inputs: [...new Set([...unread, ...read.keys()])], files };
}

/** Only a run that writes its rows is held to the limit. */
export function tooManyRows(scenario: Scenario): InputError | undefined {
  const rows = scenario.duration / scenario.record.every;
  if (rows <= LIMITS.outputRows) return undefined;
  return new InputError(
    `record.every: CSV or VCD would have ${describeCount(rows)} rows, and the limit is ${describeCount(LIMITS.outputRows)}. Record less often.`,
    placeOf(scenario, Object.hasOwn(scenario.places, 'record.every') ? 'record.every' : 'duration'),
  );
}
