import {
  isMap,
  isScalar,
  isSeq,
  type Pair,
  type ParsedNode,
  stringify,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import { normalizeText } from '../base/text/decode.ts';
import { asScenario } from './compose.ts';
import { parseOverrides, withEventsAdded, withOverride } from './overrides.ts';
import type { RawValue } from '../base/units/unit.ts';
import { isMapping, type ListNode, type MapNode, plainOf, type Tree, treeOf } from './tree.ts';
import { parseYaml } from './yaml-document.ts';
import { treeFromText } from './yaml-tree.ts';

// Changes a scenario's text where its values changed and nowhere else, so that comments and layout stay.

const FILE = 'scenario';

function inline(node: Tree): string {
  const options = {
    collectionStyle: 'flow',
    lineWidth: 0,
    blockQuote: false,
    aliasDuplicateObjects: false,
  } as const;
  const text = stringify(plainOf(node), options).trimEnd();
  const padded = text.replace(/^\[ (.*) \]$/, '[$1]');
  return text.includes('\n') ? JSON.stringify(plainOf(node)) : padded;
}

/** What follows a key: a list of mappings takes a line for each. */
function afterKey(node: Tree, indent: string): string {
  if (node.kind !== 'list' || node.items[0]?.kind !== 'map') return `: ${inline(node)}`;
  return `:${node.items.map((item) => `\n${indent}  - ${inline(item)}`).join('')}`;
}

class Patch {
  private readonly splices: { start: number; end: number; text: string }[] = [];

  constructor(private readonly source: string) {}

  result(): string {
    // From the back, and among insertions at one place the outermost first, so that it ends up last.
    const ordered = this.splices.toReversed().sort((a, b) => b.start - a.start);
    return ordered.reduce(
      (text, splice) => text.slice(0, splice.start) + splice.text + text.slice(splice.end),
      this.source,
    );
  }

  /** False unless the node is an indented collection, which can be changed line by line. */
  block(node: ParsedNode | null, before: Tree, after: Tree): boolean {
    if (isMap(node) && !node.flow && before.kind === 'map' && after.kind === 'map')
      this.mapping(node, before, after);
    else if (
      isSeq(node) &&
      !node.flow &&
      before.kind === 'list' &&
      after.kind === 'list' &&
      after.items.length >= before.items.length
    ) {
      this.list(node, before, after);
    } else return false;
    return true;
  }

  private splice(start: number, end: number, text: string): void {
    this.splices.push({ start, end, text });
  }

  private lineStart(offset: number): number {
    return this.source.slice(0, offset).lastIndexOf('\n') + 1;
  }

  private lineEnd(offset: number): number {
    return `${this.source}\n`.indexOf('\n', offset);
  }

  private indentAt(offset: number): string {
    return ' '.repeat(offset - this.lineStart(offset));
  }

  /** Where the node's last character is, before any comment or line break. */
  private end(node: ParsedNode | Pair<ParsedNode, ParsedNode | null>): number {
    if ('key' in node) return this.end(node.value ?? node.key);
    const last = (isMap(node) || isSeq(node)) && !node.flow ? node.items.at(-1) : undefined;
    return last ? this.end(last) : this.source.slice(0, node.range[1]).trimEnd().length;
  }

  private append(node: ParsedNode, lines: string[]): void {
    const [at, indent] = [this.lineEnd(this.end(node)), this.indentAt(node.range[0])];
    this.splice(at, at, lines.map((line) => `\n${indent}${line}`).join(''));
  }

  private mapping(node: YAMLMap.Parsed, before: MapNode, after: MapNode): void {
    const indent = this.indentAt(node.range[0]);
    const entry = (key: string, value: Tree): string =>
      inline(treeOf(key, value.place)) + afterKey(value, indent);
    const added = [...after.entries].filter(([key]) => !before.entries.has(key));
    for (const [index, pair] of node.items.entries()) {
      const key = isScalar(pair.key) ? pair.key.source : '';
      const [old, changed] = [before.entries.get(key), after.entries.get(key)];
      const [start, end] = [pair.key.range[0], this.end(pair)];
      if (!old || old === changed) continue;
      if (changed) {
        if (!this.block(pair.value, old, changed))
          this.splice(pair.key.range[1], end, afterKey(changed, indent));
        continue;
      }
      const successor = added.shift();
      if (successor) this.splice(start, end, entry(...successor));
      else if (index === 0) this.splice(start, node.items[1]?.key.range[0] ?? end, '');
      else this.splice(this.lineStart(start) - 1, this.lineEnd(end), '');
    }
    this.append(
      node,
      added.map(([key, value]) => entry(key, value)),
    );
  }

  private list(node: YAMLSeq.Parsed, before: ListNode, after: ListNode): void {
    for (const [index, item] of node.items.entries()) {
      const [old, changed] = [before.items[index], after.items[index]];
      if (old !== changed && !this.block(item, old, changed))
        this.splice(item.range[0], this.end(item), inline(changed));
    }
    this.append(
      node,
      after.items.slice(before.items.length).map((item) => `- ${inline(item)}`),
    );
  }
}

function canonical(tree: Tree): string {
  const sorted = (_: string, value: unknown): unknown =>
    isMapping(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  return JSON.stringify(plainOf(tree), sorted);
}

function means(text: string, tree: Tree): boolean {
  try {
    return canonical(treeFromText(text, FILE)) === canonical(tree);
  } catch {
    return false;
  }
}

function edited(text: string, change: (tree: Tree) => Tree): string {
  const before = asScenario(treeFromText(text, FILE));
  const after = change(before);
  const patch = new Patch(normalizeText(text));
  let result = `${JSON.stringify(plainOf(after), undefined, 2)}\n`;
  if (patch.block(parseYaml(text, FILE).document.contents, before, after)) {
    // A change to a value that an alias shares would reach further than asked. Being right goes before the comments.
    result = means(patch.result(), after) ? patch.result() : stringify(plainOf(after), { lineWidth: 0 });
  }
  return text.includes('\r\n') ? result.replaceAll('\n', '\r\n') : result;
}

/** The text of a scenario that means what the given one does under `--set`. */
export function withValues(text: string, set: Record<string, RawValue>): string {
  return edited(text, (tree) => parseOverrides(set).reduce(withOverride, tree));
}

/** Adds events, written as in a scenario, after those that are there. */
export function withEvents(text: string, written: readonly Record<string, unknown>[]): string {
  if (written.length === 0) return text;
  return edited(text, (tree) =>
    withEventsAdded(
      tree,
      written.map((event) => treeOf(event, tree.place)),
      tree.place,
    ),
  );
}
