import type { Place } from '../base/input-error.ts';

// A scenario as written, in which every value knows its place. Trees are shared between loads: never change one.

interface Located {
  place: Place;
  /** Where the key stands, for the value of a mapping's entry. */
  keyPlace?: Place;
}
export interface ScalarNode extends Located {
  kind: 'scalar';
  value: unknown;
}
export interface ListNode extends Located {
  kind: 'list';
  items: readonly Tree[];
}
export interface MapNode extends Located {
  kind: 'map';
  entries: ReadonlyMap<string, Tree>;
}
export type Tree = ScalarNode | ListNode | MapNode;

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A key with nothing after its colon. */
export function isNothing(node: Tree): boolean {
  return node.kind === 'scalar' && node.value === null;
}

export function mapNode(entries: Iterable<readonly [string, Tree]>, place: Place): MapNode {
  return { kind: 'map', entries: new Map(entries), place };
}

/** A tree for plain data, all of it at one place. */
export function treeOf(value: unknown, place: Place): Tree {
  if (Array.isArray(value)) return { kind: 'list', items: value.map((item) => treeOf(item, place)), place };
  if (!isMapping(value)) return { kind: 'scalar', value, place };
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return mapNode(
    entries.map(([key, item]) => [key, treeOf(item, place)]),
    place,
  );
}

export function plainOf(node: Tree): unknown {
  if (node.kind === 'scalar') return node.value;
  if (node.kind === 'list') return node.items.map(plainOf);
  return Object.fromEntries(Array.from(node.entries, ([key, item]) => [key, plainOf(item)]));
}

export function childOf(node: Tree | undefined, key: PropertyKey): Tree | undefined {
  if (node?.kind === 'list') return node.items[Number(key)];
  return node?.kind === 'map' ? node.entries.get(String(key)) : undefined;
}

export function nodeAt(root: Tree, path: readonly PropertyKey[]): Tree | undefined {
  return path.reduce<Tree | undefined>(childOf, root);
}

/** The place of a value, or of the nearest collection that would hold it. */
export function placeAt(root: Tree, path: readonly PropertyKey[]): Place {
  return nodeAt(root, path)?.place ?? placeAt(root, path.slice(0, -1));
}

/** The entry goes last, where it wins over any earlier one with the same meaning. */
export function withEntry(node: MapNode, key: string, value: Tree): MapNode {
  const entries = new Map(node.entries);
  entries.delete(key);
  return { ...node, entries: entries.set(key, value) };
}

export function withoutEntries(node: MapNode, keys: readonly string[]): MapNode {
  if (!keys.some((key) => node.entries.has(key))) return node;
  return { ...node, entries: new Map([...node.entries].filter(([key]) => !keys.includes(key))) };
}

export function placesOf(root: Tree): Record<string, Place> {
  const places: Record<string, Place> = {};
  const visit = (node: Tree, prefix: string): void => {
    if (node.kind === 'scalar') return;
    for (const [key, child] of node.kind === 'map' ? node.entries : node.items.entries()) {
      places[prefix + key] = child.place;
      visit(child, `${prefix}${key}.`);
    }
  };
  visit(root, '');
  return places;
}

export function pick<T, Key extends keyof T>(from: T, keys: readonly Key[]): Pick<T, Key> {
  return Object.fromEntries(keys.map((key) => [key, from[key]])) as Pick<T, Key>;
}

/** Plain data as one line of YAML. */
export function flowText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(flowText).join(', ')}]`;
  if (typeof value === 'object' && value !== null) {
    const entries = Object.entries(value).map(([key, item]) => `${flowText(key)}: ${flowText(item)}`);
    return `{ ${entries.join(', ')} }`;
  }
  const isPlain = typeof value !== 'string' || /^[\p{L}\w.$+-][\p{L}\w.$+\-*/^%° ]*(?<! )$/u.test(value);
  return isPlain ? String(value) : JSON.stringify(value);
}
