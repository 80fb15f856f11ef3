import { InputError } from '../base/input-error.ts';
import type { FileSource } from '../base/text/file-source.ts';
import { normalizePath, stemOf } from '../base/text/paths.ts';
import { compose } from './compose.ts';
import { checkAcross, convertMotorConstants } from './cross-checks.ts';
import { readFirmwareSection } from './firmware-section.ts';
import { type InputFile, InputReader } from './input-reader.ts';
import { parseOverrides } from './overrides.ts';
import { pick, placeAt, placesOf, type Tree, treeOf } from './tree.ts';
import type { Scenario } from './scenario.ts';
import type { RawValue } from '../base/units/unit.ts';
import { type ScenarioFile, scenarioFile } from './schema/scenario-file.ts';
import { validate } from './validate.ts';
import { treeFromFile, treeFromText } from './yaml-tree.ts';

export interface LoadOptions {
  /** In place of the file's. */
  text?: string;
  /** Values by dotted path. Files that they name count from the working folder. */
  set?: Record<string, RawValue>;
  /** An image in place of the scenario's. */
  firmware?: string;
  /** The caller brings the controller, so the scenario needs neither firmware nor gates. */
  controlled?: boolean;
}

/** The CSV readers load only for a scenario that needs them. */
async function readTables(
  written: ScenarioFile,
  tree: Tree,
  reader: InputReader,
  scenario: Scenario,
): Promise<void> {
  const read = (path: string, ...keys: string[]): Promise<InputFile> =>
    reader.readNamed(path, placeAt(tree, keys));
  if (written.gates) {
    const { readGateCapture } = await import('./gate-capture.ts');
    const input = await read(written.gates.file, 'gates', 'file');
    const { capture, warnings } = readGateCapture(
      input,
      written.gates,
      scenario.board.pins,
      scenario.duration,
    );
    scenario.gates = capture;
    scenario.warnings.push(...warnings);
  }
  const { fluxMapFile, ...motor } = written.motor;
  if (fluxMapFile !== undefined) {
    const { readFluxMap } = await import('./flux-map.ts');
    const { figures, warnings } = readFluxMap(await read(fluxMapFile, 'motor', 'fluxMap'), motor.polePairs);
    scenario.motor = { ...motor, ...figures };
    scenario.warnings.push(...warnings);
  }
  for (const dimension of ['torque', 'speed'] as const) {
    const key = `${dimension}Profile` as const;
    const named = written.load[key];
    if (named === undefined) continue;
    const { readProfile } = await import('./profile.ts');
    const input = await read(named.file, 'load', key, 'file');
    const { profile, warnings } = readProfile(input, dimension, named.shift, scenario.duration);
    scenario.load[key] = profile;
    scenario.warnings.push(...warnings);
  }
}

/** The scenario as written, with its presets and the options filled in. */
export async function composeScenario(
  file: string,
  reader: InputReader,
  options: LoadOptions,
): Promise<Tree> {
  const own =
    options.text === undefined ? treeFromFile(await reader.read(file)) : treeFromText(options.text, file);
  const overrides = parseOverrides(options.set ?? {});
  if (options.firmware !== undefined) {
    overrides.unshift({
      keys: ['firmware', 'file'],
      value: treeOf(options.firmware, { file: '--firmware' }),
    });
  }
  return compose(own, overrides, reader);
}

export async function loadScenario(
  path: string,
  files: FileSource,
  options: LoadOptions = {},
): Promise<Scenario> {
  const file = normalizePath(path);
  const reader = new InputReader(files);
  reader.inputs.add(file);
  const tree = await composeScenario(file, reader, options);
  const written = validate(scenarioFile, tree);
  if (written.firmware && written.gates) {
    throw new InputError('Give "firmware" or "gates", not both.', placeAt(tree, ['gates']));
  }
  if (!written.firmware && !written.gates && !options.controlled) {
    throw new InputError(
      'A scenario needs "firmware", the image to run, or "gates", a CSV file to replay.',
      tree.place,
    );
  }

  const scenario: Scenario = {
    file,
    name: written.name ?? stemOf(file),
    ...pick(written, ['description', 'duration', 'seed', 'motor', 'supply', 'inverter', 'board', 'initial']),
    ...pick(written, ['events', 'record', 'measure', 'expect']),
    load: { ...written.load, torqueProfile: undefined, speedProfile: undefined },
    places: placesOf(tree),
    inputs: [],
    warnings: [],
  };
  if (written.firmware) {
    scenario.firmware = await readFirmwareSection(
      written.firmware,
      tree,
      reader,
      options.firmware !== undefined,
    );
    scenario.warnings.push(...scenario.firmware.warnings);
  }
  await readTables(written, tree, reader, scenario);
  convertMotorConstants(scenario);
  checkAcross(scenario, tree);
  return { ...scenario, inputs: [...reader.inputs] };
}
