import { SENSORS } from '../../plant-models/signals.ts';
import { FAULT_KINDS } from './fault-kinds.ts';
import { MOTOR_EXCLUSIONS, MOTOR_SYNONYMS } from './schema/motor.ts';
import { WIRE_KINDS } from './schema/wires.ts';
import { mapNode, type Tree } from './tree.ts';

// What changing one key means for its neighbours, for `--set`, `extends` and edits alike.

export const DEFAULT_BOARD = 'default';

export function isWire(keys: readonly string[]): boolean {
  return keys.length === 3 && keys[0] === 'board' && keys[1] === 'pins';
}

function shortKey(keys: readonly string[], value: unknown): string | undefined {
  const path = keys.join('.');
  if (path === 'motor' || path === 'board') return 'extends';
  if (path === 'firmware' || path === 'gates' || /^load\.\w+Profile$/.test(path)) return 'file';
  if (path === 'load.model') return 'name';
  if (!isWire(keys)) return undefined;
  return SENSORS.some((name) => name.toLowerCase() === String(value).toLowerCase()) ? 'sensor' : 'gate';
}

/** Spells out a value that stands for a mapping: `motor: x` is `motor: { extends: x }`. */
export function longForm(keys: readonly string[], node: Tree): Tree {
  if (node.kind === 'map') return node;
  const value = node.kind === 'scalar' ? node.value : undefined;
  if (value === null) return { ...mapNode([], node.place), keyPlace: node.keyPlace };
  const key = shortKey(keys, value);
  return key ? { ...mapNode([[key, node]], node.place), keyPlace: node.keyPlace } : node;
}

const ALTERNATIVES: [within: RegExp, keys: readonly string[]][] = [
  [/^$/, ['firmware', 'gates']],
  [/^events\.\d+$/, ['at', 'when']],
  [/^board\.pins\./, ['above', 'below']],
];

/** A flux map is not displaced: it stands for several keys, and one of them alone is more likely a mistake. */
function displacedInMotor(key: string): string[] {
  const has = (keys: readonly string[]): boolean => keys.includes(key);
  const excluded = MOTOR_EXCLUSIONS.flatMap(([these, those]) =>
    has(these) ? those : has(those) ? these : [],
  );
  return [...(MOTOR_SYNONYMS.find(has) ?? []), ...excluded].filter(
    (other) => other !== key && other !== 'fluxMap',
  );
}

/** The keys of the mapping at `parent` that lose their meaning once `key` has this value. */
export function displaced(parent: readonly string[], present: string[], key: string, node: Tree): string[] {
  const path = parent.join('.');
  const value = node.kind === 'scalar' ? String(node.value).toLowerCase() : '';
  if (isWire(parent) && WIRE_KINDS.some((kind) => kind === key)) {
    const otherKind = WIRE_KINDS.some((kind) => kind !== key && present.includes(kind));
    return otherKind ? present : [];
  }
  if (path === 'motor') return key === 'shape' ? (value === 'table' ? [] : ['table']) : displacedInMotor(key);
  if (/^events\.\d+$/.test(path) && key === 'fault') {
    const kinds = Object.entries(FAULT_KINDS);
    const kept = kinds.find(([name]) => name === value)?.[1].parameters ?? {};
    return kinds.flatMap(([, kind]) => Object.keys(kind.parameters)).filter((name) => !(name in kept));
  }
  const group = ALTERNATIVES.find(([within, keys]) => within.test(path) && keys.includes(key));
  return group?.[1].filter((other) => other !== key) ?? [];
}
