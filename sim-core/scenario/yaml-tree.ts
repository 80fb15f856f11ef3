import {
  isAlias,
  isMap,
  isPair,
  isScalar,
  type Pair,
  type ParsedNode,
  type Scalar,
  type YAMLMap,
} from 'yaml';
import { InputError, type Place } from '../base/input-error.ts';
import { decodeText } from '../base/text/decode.ts';
import { describeCount, LIMITS } from '../base/text/limits.ts';
import { type InputFile, ReadCache } from './input-reader.ts';
import { mapNode, type Tree } from './tree.ts';
import { parseYaml, type YamlDocument } from './yaml-document.ts';

type ParsedPair = Pair<ParsedNode, ParsedNode | null>;

function isPlain(node: unknown): node is Scalar.Parsed {
  return isScalar(node) && node.type === 'PLAIN';
}

function openParentheses(text: string): number {
  return text.split('(').length - text.split(')').length;
}

class TreeBuilder {
  private readonly anchors = new Map<string, { tree: Tree; size: number }>();
  private values = 0;
  private aliases = 0;

  constructor(private readonly yaml: YamlDocument) {}

  build(node: ParsedNode | null, fallback: Place): Tree {
    if (!node) return { kind: 'scalar', value: null, place: fallback };
    const place = this.yaml.placeAtOffset(node.range[0]);
    if (isAlias(node)) return this.expand(node.source, place);
    const before = this.values;
    this.count(1, place);
    let tree: Tree;
    if (isScalar(node)) tree = { kind: 'scalar', value: node.value, place };
    else if (isMap(node)) tree = this.mapping(node, place);
    else tree = { kind: 'list', items: this.items(node.items, node.flow === true, place), place };
    if (node.anchor) this.anchors.set(node.anchor, { tree, size: this.values - before });
    return tree;
  }

  private count(values: number, place: Place): void {
    this.values += values;
    if (this.values <= LIMITS.yamlValues) return;
    const limit = describeCount(LIMITS.yamlValues);
    throw new InputError(`With its aliases expanded, this file passes the limit of ${limit} values.`, place);
  }

  private expand(name: string, place: Place): Tree {
    const anchor = this.anchors.get(name);
    if (!anchor) throw new InputError(`No finished anchor &${name} comes before this alias.`, place);
    if (++this.aliases > LIMITS.yamlAliases) {
      throw new InputError(
        `This file passes the limit of ${describeCount(LIMITS.yamlAliases)} aliases.`,
        place,
      );
    }
    this.count(anchor.size, place);
    return anchor.tree;
  }

  /**
   * Inside { } and [ ], YAML cuts `max(ia, 1 ms, 2 ms)` and `0,56 mH` at their commas. Takes the pieces that
   * belong to `first` from the front of `following`, and says how many those were.
   */
  private rejoin(
    first: Scalar.Parsed,
    following: (offset: number) => unknown,
    inMap: boolean,
  ): [Tree, number] {
    const { source } = this.yaml;
    let [text, end, taken] = [first.source, first.range[1], 0];
    for (let next = following(0); isPlain(next) && taken < 64; next = following(++taken)) {
      const decimalComma = inMap && /^\d,\d$/.test(source.slice(end - 1, end + 2));
      if (!decimalComma && openParentheses(text) <= 0) break;
      end = next.range[1];
      text = source.slice(first.range[0], end);
    }
    const tree = this.build(first, this.yaml.placeAtOffset(end));
    return [taken > 0 ? { kind: 'scalar', value: text, place: tree.place } : tree, taken];
  }

  private items(nodes: readonly ParsedNode[], flow: boolean, place: Place): Tree[] {
    const items: Tree[] = [];
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index];
      const [tree, taken] =
        flow && isPlain(node)
          ? this.rejoin(node, (offset) => nodes[index + 1 + offset], false)
          : [this.build(node, place), 0];
      items.push(tree);
      index += taken;
    }
    return items;
  }

  private mapping(node: YAMLMap.Parsed, place: Place): Tree {
    const pairs: ParsedPair[] = node.items;
    const inherited: [string, Tree][] = [];
    const entries = new Map<string, Tree>();
    const loneKey = (pair: unknown): unknown => (isPair(pair) && pair.value === null ? pair.key : undefined);
    for (let index = 0; index < pairs.length; index++) {
      const { key, value } = pairs[index];
      const keyPlace = key?.range ? this.yaml.placeAtOffset(key.range[0]) : place;
      if (!isScalar(key) || key.source === '__proto__')
        throw new InputError('This cannot be a key.', keyPlace);
      const name = key.source;
      const [tree, taken] =
        node.flow && isPlain(value)
          ? this.rejoin(value, (offset) => loneKey(pairs[index + 1 + offset]), true)
          : [this.build(value, keyPlace), 0];
      index += taken;
      const earlier = entries.get(name)?.keyPlace;
      if (earlier) throw new InputError(`"${name}" is given twice: first on line ${earlier.line}.`, keyPlace);
      if (name === '<<' && tree.kind === 'map') inherited.push(...tree.entries);
      else entries.set(name, { ...tree, keyPlace, place: tree.kind === 'scalar' ? tree.place : keyPlace });
    }
    return mapNode([...inherited, ...entries], place);
  }
}

export function treeFromText(text: string, file: string): Tree {
  const yaml = parseYaml(text, file);
  return new TreeBuilder(yaml).build(yaml.document.contents, { file });
}

const trees = new ReadCache<Tree>();

export function treeFromFile({ file, bytes }: InputFile): Tree {
  return trees.get(bytes, [file], () => treeFromText(decodeText(bytes, file), file));
}
