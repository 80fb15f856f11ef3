import { InputError } from '../base/input-error.ts';
import type { InputReader } from './input-reader.ts';
import { type Override, withOverride } from './overrides.ts';
import { checkUnwiring, withPresets } from './presets.ts';
import { NO_HALL_OFFSETS } from './schema/motor.ts';
import { scenarioFile } from './schema/scenario-file.ts';
import { DEFAULT_BOARD, isWire, longForm } from './shorthand.ts';
import { childOf, isNothing, type MapNode, mapNode, nodeAt, type Tree, treeOf, withEntry } from './tree.ts';

/** A section whose lines are all commented out counts as absent. */
function withoutEmptySections(root: MapNode): MapNode {
  const isEmpty = (key: string, node: Tree): boolean =>
    isNothing(node) && Object.hasOwn(scenarioFile.shape, key);
  return mapNode(
    [...root.entries].filter(([key, node]) => !isEmpty(key, node)),
    root.place,
  );
}

export function asScenario(tree: Tree): MapNode {
  if (tree.kind === 'map') return tree;
  const cause = isNothing(tree) ? 'This file is empty.' : 'This is not a scenario.';
  throw new InputError(
    `${cause} A scenario has "key: value" lines, starting with "version: 1". "dyno08 init" writes one.`,
    tree.place,
  );
}

/** One sensor's offset can be set without the others being written anywhere. */
function withHallOffsets(tree: Tree, { keys, value }: Override): Tree {
  const list = keys.slice(0, -1);
  if (list.join('.') !== 'motor.halls.offsets' || nodeAt(tree, list)) return tree;
  return withOverride(tree, { keys: list, value: treeOf(NO_HALL_OFFSETS, value.place) });
}

/** One tree from the scenario, the presets and files that it extends, and the overrides. */
export async function compose(written: Tree, overrides: Override[], reader: InputReader): Promise<Tree> {
  const choosesBase = ({ keys }: Override): boolean => keys.length === 1 || keys[1] === 'extends';
  let root = asScenario(
    overrides.filter(choosesBase).reduce(withOverride, withoutEmptySections(asScenario(written))),
  );
  const sections = new Map([['board', treeOf(DEFAULT_BOARD, root.place)], ...root.entries]);
  for (const [key, node] of sections) {
    if (key === 'motor' || key === 'board') root = withEntry(root, key, await withPresets(key, node, reader));
    if (key === 'firmware' || key === 'gates') root = withEntry(root, key, longForm([key], node));
  }
  return overrides
    .filter((override) => !choosesBase(override))
    .reduce<Tree>((tree, override) => {
      if (isWire(override.keys)) checkUnwiring(childOf(tree, 'board'), override.keys[2], override.value);
      return withOverride(withHallOffsets(tree, override), override);
    }, root);
}
