import { stemOf } from '../../base/text/paths.ts';
import type { DataType, Firmware, FunctionSymbol, SourceLine, Variable } from '../firmware.ts';

/** What one file tells about the program. */
export interface Symbols extends Pick<Firmware, 'variables' | 'functions' | 'lines'> {
  /** Where the file shows it. */
  byteOrder?: Firmware['byteOrder'];
  processor?: string;
}

export function noSymbols(): Symbols {
  return { variables: [], functions: [], lines: [] };
}

/** Leaves out string literals, the initial values of variables, and SDCC's temporaries. */
export function isSourceName(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name) && !/^(__xinit_|__str_\d|sloc\d+$|VAR\d{5}$)/.test(name);
}

/** A source or object file's name as a part of a variable's name: `src\speed-loop.c.o` gives `speed_loop`. */
export function fileScope(path: string): string {
  return stemOf(path.replace(/\.(o|obj|rel)$/i, '')).replace(/\W/g, '_');
}

/** Where a line's code begins. Without `line` it only ends the one before. */
export interface LineMark {
  address: number;
  file?: string;
  line?: number;
}

/** Marks are in address order. Of several at one address the last owns the code. */
export function linesBetween(marks: readonly LineMark[]): SourceLine[] {
  const lines: SourceLine[] = [];
  for (let index = 0; index + 1 < marks.length; index++) {
    const { address, file, line } = marks[index];
    const end = marks[index + 1].address;
    if (file === undefined || !line || line < 0 || end <= address) continue;
    const last = lines.at(-1);
    if (last?.end === address && last.line === line && last.file === file) last.end = end;
    else lines.push({ address, end, file, line });
  }
  return lines;
}

/** Gives each label the bytes up to the next one, or to `end`. */
export function withExtents<T extends { address: number }>(
  labels: T[],
  end: number,
): (T & { size: number })[] {
  const sorted = labels.toSorted((a, b) => b.address - a.address);
  let [start, next] = [end, end];
  return sorted
    .map((label) => {
      if (label.address < start) [start, next] = [label.address, start];
      return { ...label, size: next - label.address };
    })
    .reverse();
}

/** Higher where less is left open. */
export function typeKnowledge(type: DataType | undefined): number {
  if (!type) return 0;
  return type.kind === 'scalar' && type.assumed ? { type: 1, sign: 2 }[type.assumed] : 3;
}

/** One symbol may be told by several files or tables. The first that knows its type best is kept. */
export function mergeSymbols(all: readonly Symbols[]): Symbols {
  const variables = new Map<string, Variable>();
  for (const variable of all.flatMap((symbols) => symbols.variables)) {
    const key = `${variable.address} ${variable.name}`;
    const known = variables.get(key);
    if (!known || typeKnowledge(variable.type) > typeKnowledge(known.type)) variables.set(key, variable);
  }
  const functions = new Map<number, FunctionSymbol>();
  for (const symbol of all.flatMap((symbols) => symbols.functions)) {
    if (symbol.end > symbol.start && !functions.has(symbol.start)) functions.set(symbol.start, symbol);
  }
  const lines: SourceLine[] = [];
  for (const line of all.flatMap((symbols) => symbols.lines).sort((a, b) => a.address - b.address)) {
    if (line.address >= (lines.at(-1)?.end ?? 0)) lines.push(line);
  }
  return {
    variables: [...variables.values()],
    functions: [...functions.values()].sort((a, b) => a.start - b.start),
    lines,
    byteOrder: all.find(({ byteOrder }) => byteOrder)?.byteOrder,
    processor: all.find(({ processor }) => processor)?.processor,
  };
}
