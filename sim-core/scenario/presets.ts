import { InputError, type Place } from '../base/input-error.ts';
import { didYouMean } from '../base/suggest.ts';
import type { FileSource } from '../base/text/file-source.ts';
import { LIMITS } from '../base/text/limits.ts';
import { hasScenarioEnding, normalizePath, stemOf } from '../base/text/paths.ts';
import type { InputFile, InputReader } from './input-reader.ts';
import { impliesSine, MOTOR_CONSTANTS, splitBasis } from './schema/motor-constants.ts';
import { RESISTANCES, USUAL_AMBIENT } from './schema/motor.ts';
import { UNWIRED, WIRE_KINDS } from './schema/wires.ts';
import { displaced, isWire, longForm } from './shorthand.ts';
import {
  childOf,
  type MapNode,
  nodeAt,
  placeAt,
  plainOf,
  type Tree,
  treeOf,
  withEntry,
  withoutEntries,
} from './tree.ts';
import { treeFromFile } from './yaml-tree.ts';

export type PresetKind = 'motor' | 'board';

export function presetFolder(files: FileSource, kind: PresetKind): string {
  return normalizePath(`${files.library}/${kind}s`);
}

export async function yamlFilesIn(files: FileSource, folder: string): Promise<string[]> {
  return (await files.list(folder)).filter((name) => name.endsWith('.yaml')).sort();
}

/** As opposed to a file's path. */
export function isPresetName(name: string): boolean {
  return !hasScenarioEnding(name) && !/[\\/]/.test(name);
}

async function readBase(
  kind: PresetKind,
  name: string,
  place: Place,
  reader: InputReader,
): Promise<InputFile> {
  if (!isPresetName(name)) return reader.readNamed(name, place);
  const folder = presetFolder(reader.files, kind);
  try {
    return await reader.read(`${folder}/${name.toLowerCase()}.yaml`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const known = (await yamlFilesIn(reader.files, folder)).map(stemOf);
    const hint =
      didYouMean(name, known) || ` The presets are ${known.join(', ')}. A file's name ends in .yaml.`;
    throw new InputError(`There is no ${kind} preset "${name}".${hint}`, place);
  }
}

/** Mappings merge key by key and all else is replaced, as is a pin whose new wire names its kind. */
function merge(keys: string[], base: Tree | undefined, own: Tree): Tree {
  if (!base || own.kind !== 'map') return own;
  if (isWire(keys) && WIRE_KINDS.some((kind) => own.entries.has(kind))) return own;
  const inherited = longForm(keys, base);
  if (inherited.kind !== 'map') return own;
  const present = [...inherited.entries.keys()];
  const dropped = [...own.entries].flatMap(([key, node]) => displaced(keys, present, key, node));
  let merged: MapNode = { ...own, entries: withoutEntries(inherited, dropped).entries };
  for (const [key, node] of own.entries) {
    merged = withEntry(merged, key, merge([...keys, key], merged.entries.get(key), node));
  }
  return merged;
}

/** `none` under another of a pin's names would leave the wire in place, unnoticed. */
export function checkUnwiring(base: Tree | undefined, pin: string, wire: Tree): void {
  const pins = childOf(base, 'pins');
  if (plainOf(wire) !== UNWIRED || pins?.kind !== 'map' || pins.entries.has(pin)) return;
  const wired = [...pins.entries.keys()].join(', ');
  throw new InputError(`No pin is wired under the name ${pin}. The board wires ${wired}.`, wire.place);
}

/** An inherited resistance holds at its own file's ambient temperature, so that a hotter one raises it. */
function withReferenceTemperature(base: Tree): Tree {
  if (base.kind !== 'map' || base.entries.has('referenceTemperature')) return base;
  if (!RESISTANCES.some((key) => base.entries.has(key))) return base;
  return withEntry(
    base,
    'referenceTemperature',
    nodeAt(base, ['thermal', 'ambient']) ?? treeOf(USUAL_AMBIENT, base.place),
  );
}

/** A shape that a constant implies is spelled out, so that it outlasts a later change of that constant. */
function withImpliedShape(motor: Tree): Tree {
  if (motor.kind !== 'map' || motor.entries.has('shape') || motor.entries.has('fluxMap')) return motor;
  const implying = MOTOR_CONSTANTS.find((name) => {
    const node = motor.entries.get(name);
    return node?.kind === 'scalar' && impliesSine(name, splitBasis(String(node.value)).basis);
  });
  return implying ? withEntry(motor, 'shape', treeOf('sine', placeAt(motor, [implying]))) : motor;
}

/** The section with everything that it extends filled in. */
export async function withPresets(
  kind: PresetKind,
  written: Tree,
  reader: InputReader,
  chain: string[] = [],
): Promise<Tree> {
  const section = await withBase(kind, written, reader, chain);
  return kind === 'motor' ? withImpliedShape(section) : section;
}

async function withBase(
  kind: PresetKind,
  written: Tree,
  reader: InputReader,
  chain: string[],
): Promise<Tree> {
  const own = longForm([kind], written);
  const link = childOf(own, 'extends');
  // The schema refuses an `extends` that is not text.
  if (own.kind !== 'map' || link?.kind !== 'scalar' || link.value === null) return own;
  const input = await readBase(kind, String(link.value).trim(), link.place, reader);
  if (chain.includes(input.file))
    throw new InputError(`This goes in a circle, back to ${input.file}.`, link.place);
  if (chain.length >= LIMITS.extendsDepth) {
    throw new InputError(
      `This passes the limit of ${LIMITS.extendsDepth} files that extend each other.`,
      link.place,
    );
  }
  const tree = treeFromFile(input);
  if (tree.kind !== 'map')
    throw new InputError(`A ${kind} file holds the keys of a ${kind}, as "key: value" lines.`, tree.place);
  const base = await withPresets(kind, tree, reader, [...chain, input.file]);
  const pins = childOf(own, 'pins');
  if (pins?.kind === 'map') pins.entries.forEach((wire, pin) => checkUnwiring(base, pin, wire));
  return merge(
    [kind],
    kind === 'motor' ? withReferenceTemperature(base) : base,
    withoutEntries(own, ['extends']),
  );
}
