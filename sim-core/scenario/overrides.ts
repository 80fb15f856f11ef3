import { InputError, type Place } from '../base/input-error.ts';
import { LIMITS } from '../base/text/limits.ts';
import type { RawValue } from '../base/units/unit.ts';
import { DEFAULT_BOARD, displaced, longForm } from './shorthand.ts';
import {
  childOf,
  isNothing,
  type ListNode,
  mapNode,
  plainOf,
  type Tree,
  treeOf,
  withoutEntries,
} from './tree.ts';
import { treeFromText } from './yaml-tree.ts';

/** One value, given by its dotted path. */
export interface Override {
  keys: string[];
  value: Tree;
}

/** Mappings whose keys hold dots themselves: the part before, the key, and what may follow it. */
const DOTTED_KEYS = [
  /^(firmware\.variables)\.(.+?)(?:\.(address|type|scale|unit))?$/,
  /^(firmware\.set|events\.\d+\.set|load\.model\.parameters|gates\.columns|measure|(?:sweep|tune)\.vary|tune\.(?:cases|verify)\.\d+)\.(.+)$/,
];

function keysOf(written: string, place: Place): string[] {
  const path = written
    .trim()
    .replace(/^(events|expect)\[(\d+)\]/, '$1.$2')
    .replace(/^(firmware\.set\.)?fw\./, 'firmware.set.');
  const dotted = DOTTED_KEYS.map((pattern) => pattern.exec(path)).find(Boolean);
  const keys = dotted ? [...dotted[1].split('.'), ...dotted.slice(2).filter(Boolean)] : path.split('.');
  if (keys.includes('') || keys.includes('__proto__') || keys.length > LIMITS.yamlDepth) {
    throw new InputError('This is not a dotted path, such as motor.resistance or events.0.at.', place);
  }
  return keys;
}

/** Text that opens with a bracket is a list or a mapping, as in the file. */
function valueOf(value: RawValue, place: Place): Tree {
  if (typeof value !== 'string') return treeOf(value, place);
  if (/^\s*[[{]/.test(value)) return treeOf(plainOf(treeFromText(value, place.file)), place);
  if (value === 'true' || value === 'false') return treeOf(value === 'true', place);
  return treeOf(
    String(Number(value)) === value && Number.isFinite(Number(value)) ? Number(value) : value,
    place,
  );
}

/** Whole sections go before their parts, and a fault's kind after the parameters that it sorts out. */
export function parseOverrides(set: Record<string, RawValue>): Override[] {
  const rank = ({ keys }: Override): number =>
    keys[0] === 'events' && keys[2] === 'fault' ? LIMITS.yamlDepth : keys.length;
  return Object.entries(set)
    .map(([path, value]) => {
      const place = { file: `--set ${path.replace(/[\\/]/g, '')}` };
      return { keys: keysOf(path, place), value: valueOf(value, place) };
    })
    .sort((a, b) => rank(a) - rank(b));
}

export function withEventsAdded(root: Tree, events: readonly Tree[], place: Place): Tree {
  const list = childOf(root, 'events');
  const items = [...(list?.kind === 'list' ? list.items : []), ...events];
  // Anything else that stands there is left for the schema to refuse.
  if (list && list.kind !== 'list' && !isNothing(list)) return root;
  return withOverride(root, {
    keys: ['events'],
    value: { kind: 'list', items, place: list?.place ?? place },
  });
}

function withItem(list: ListNode, depth: number, override: Override): Tree {
  const { keys, value } = override;
  const index = /^\d+$/.test(keys[depth]) ? Number(keys[depth]) : Infinity;
  const appends = index === list.items.length && depth === keys.length - 1;
  if (index >= list.items.length && !appends) {
    const has = list.items.length === 0 ? 'is empty' : `has the entries 0 to ${list.items.length - 1}`;
    throw new InputError(`The list ${keys.slice(0, depth).join('.')} ${has}.`, value.place);
  }
  return {
    ...list,
    items: Object.assign([...list.items], { [index]: descend(list.items[index], depth + 1, override) }),
  };
}

function descend(found: Tree | undefined, depth: number, override: Override): Tree {
  const { keys, value } = override;
  if (depth === keys.length) return value;
  const [parent, key] = [keys.slice(0, depth), keys[depth]];
  const path = parent.join('.');
  const absent = path === 'board' ? DEFAULT_BOARD : /^(events|expect)$/.test(path) ? [] : {};
  const node = longForm(parent, found && !isNothing(found) ? found : treeOf(absent, value.place));
  if (node.kind === 'list') return withItem(node, depth, override);
  if (node.kind === 'scalar')
    throw new InputError(`${path} is a single value, and has no "${key}".`, value.place);
  // A variable may be written with or without `fw.` under firmware.set.
  const name = path === 'firmware.set' && node.entries.has(`fw.${key}`) ? `fw.${key}` : key;
  const child = descend(node.entries.get(name), depth + 1, override);
  const kept = withoutEntries(node, displaced(parent, [...node.entries.keys()], name, child));
  return { ...node, ...mapNode([...kept.entries, [name, child]], node.place) };
}

export function withOverride(root: Tree, override: Override): Tree {
  const { keys, value } = override;
  if (keys[0] === 'firmware' && keys[1] === 'set' && !childOf(root, 'firmware')) {
    throw new InputError('This scenario has no firmware, and so no variables.', value.place);
  }
  if (keys[0] !== 'pin') return descend(root, 0, override);
  const event = treeOf({ at: '0 s', set: { [keys.join('.')]: plainOf(value) } }, value.place);
  return withEventsAdded(root, [event], value.place);
}
