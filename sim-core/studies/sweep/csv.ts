import Papa from 'papaparse';
import { ROW_RESULTS, type Cell, type Column, type Row } from './table.ts';

// A sweep as CSV. Each row is one line, and its last cell names the sweep that it belongs to.

export interface Stamp {
  /** See SweepPlan.stamp. */
  identity: string;
  /** The whole sweep's rows. */
  size: number;
}

const PREFIXES = { varied: 'set ', figure: '', expectation: 'expect ' };
const FORMULA = /(?<=^|;)(?=\s*[=+\-@＝＋－＠])/g;
const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;

/** A spreadsheet shows text after an apostrophe as it is. Some also begin a new cell at a semicolon. */
function inert(cell: Cell): Cell {
  return typeof cell === 'string' ? cell.replace(/[\p{Cc}\u2028\u2029]/gu, ' ').replace(FORMULA, "'") : cell;
}

function lineOf(cells: Cell[]): string {
  const quotes = (cell: Cell): boolean => typeof cell === 'string' && cell.includes(';');
  return `${Papa.unparse([cells.map(inert)], { quotes })}\n`;
}

function cellsOf(line: string): string[] {
  const [cells = []] = Papa.parse<string[]>(line.trimEnd(), { delimiter: ',', newline: '\n' }).data;
  return cells.map((cell) => cell.replace(/(?<=^|;)'(?=\s*[=+\-@＝＋－＠])/g, ''));
}

export function headerLine(columns: readonly Column[]): string {
  const titles = columns.map(({ role, name, unit }) => PREFIXES[role] + name + (unit && ` [${unit}]`));
  return lineOf(['row', 'result', ...titles, 'note', 'sweep']);
}

export function rowLine({ number, result, cells, note }: Row, { identity, size }: Stamp): string {
  return lineOf([number, result, ...cells, note, `${identity}/${size}`]);
}

/** Undefined if this is not a sweep's header. */
export function parseHeaderLine(line: string): Column[] | undefined {
  const titles = cellsOf(line);
  if (titles.slice(0, 2).join() !== 'row,result' || titles.slice(-2).join() !== 'note,sweep')
    return undefined;
  return titles.slice(2, -2).map((title): Column => {
    if (title.startsWith(PREFIXES.expectation)) {
      return { role: 'expectation', name: title.slice(PREFIXES.expectation.length), unit: '' };
    }
    const [, prefix, name, unit = ''] = /^(set )?(.*?)(?: \[([^[\]]*)\])?$/.exec(title) ?? [];
    return { role: prefix ? 'varied' : 'figure', name, unit };
  });
}

/** Undefined for a line that is cut short or damaged. */
export function parseRowLine(
  line: string,
  columns: readonly Column[],
): { row: Row; stamp: Stamp } | undefined {
  const texts = cellsOf(line);
  const [, identity, size] = /^([0-9a-f]{12})\/(\d{1,7})$/.exec(texts.at(-1) ?? '') ?? [];
  const number = Number(texts[0]);
  const result = ROW_RESULTS.find((known) => known === texts[1]);
  const isNumbered = Number.isInteger(number) && number >= 1 && number <= Number(size);
  if (texts.length !== columns.length + 4 || !result || !isNumbered) return undefined;
  const cells = texts
    .slice(2, -2)
    .map((text) => (text === '' ? null : NUMBER.test(text) ? Number(text) : text));
  return {
    row: { number, result, cells, note: texts[texts.length - 2] },
    stamp: { identity, size: Number(size) },
  };
}
