/** Stands in a path for "any entry of this list". */
export const ITEM = '-';

/** Where the cursor is in a scenario. */
export interface YamlContext {
  /** The keys that lead to the mapping being written, or to the value. */
  path: string[];
  /** `entry` is the start of a list's entry, which may become a value or a mapping. */
  writing: 'key' | 'value' | 'entry';
  /** What has been typed of it. */
  typed: string;
  /** The earlier entries of the nearest mapping, as far as they are plain. */
  siblings: Record<string, string>;
}

interface Level {
  /** The column of a block collection; undefined within brackets. */
  indent?: number;
  list: boolean;
  /** The key whose value is being written. */
  key?: string;
  entries: Record<string, string>;
}

const KEY = /^(?:'([^']*)'|"([^"]*)"|([^\s:#,{}[\]'"][^:#,{}]*?))\s*:(?:\s+|$)/;
const QUOTED = /^(?:'[^']*'|"(?:[^"\\]|\\.)*")/;

/** Follows one line. Returns the text at its end that is not yet a complete key or value. */
function scan(line: string, levels: Level[]): string {
  let at = 0;
  for (;;) {
    at += line.slice(at).search(/\S|$/);
    const rest = line.slice(at);
    let top = levels.at(-1);
    const flow = top !== undefined && top.indent === undefined;
    const dash = !flow && /^-(\s|$)/.test(rest);
    if (!flow && /^[\s-]*$/.test(line.slice(0, at))) {
      // A list may stand at the same column as the key that it belongs to.
      const left = ({ indent = 0, list }: Level): boolean => indent > at || (indent === at && list && !dash);
      for (; top && left(top); top = levels.at(-1)) levels.pop();
      const continues = top?.indent === at && top.list === dash;
      if (top && continues) top.key = undefined;
      else if (dash || !top?.list || KEY.test(rest))
        levels.push((top = { indent: at, list: dash, entries: {} }));
    }
    const key = top?.key === undefined && !dash ? KEY.exec(rest) : null;
    if (dash) at++;
    else if (top && key) {
      top.key = key[1] ?? key[2] ?? key[3];
      top.entries[top.key] = '';
      at += key[0].length;
    } else if (/^[{[]/.test(rest)) {
      levels.push({ list: line[at++] === '[', entries: {} });
    } else if (top && flow && /^[,}\]]/.test(rest)) {
      if (line[at++] === ',') top.key = undefined;
      else levels.pop();
    } else {
      const value = QUOTED.exec(rest)?.[0] ?? (flow ? /^[^,}\]]*/.exec(rest)?.[0] : undefined) ?? rest;
      if (top?.key !== undefined && value) top.entries[top.key] = value.trim();
      if (value === rest) return rest;
      at += value.length;
    }
  }
}

const COMMENT = /(^|\s)#.*/;

/** Reads only the text before the cursor, and leniently: while it is being typed, a file is rarely valid YAML. */
export function contextAt(before: string): YamlContext | undefined {
  const lines = before.split('\n');
  const current = lines.pop() ?? '';
  if (COMMENT.test(current)) return undefined;
  const levels: Level[] = [];
  for (const line of lines.map((each) => each.replace(COMMENT, ''))) if (line.trim()) scan(line, levels);
  const typed = scan(current, levels);
  const top = levels.at(-1);
  return {
    path: levels.flatMap(({ list, key }) => (list ? [ITEM] : (key ?? []))),
    writing: top?.list ? 'entry' : top?.key === undefined ? 'key' : 'value',
    typed,
    siblings: top?.entries ?? {},
  };
}
