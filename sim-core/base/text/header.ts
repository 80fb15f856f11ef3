import Papa from 'papaparse';
import { InputError } from '../input-error.ts';
import { findUnit } from '../units/unit.ts';
import { type Heading, isTimeHeading, isTimeUnit, parseHeading, unitSymbol } from './headings.ts';

// Finds the row of names among a CSV file's first lines, and the row of units below it.

const DELIMITERS = [',', ';', '\t', '|'];

export interface Header {
  headings: Heading[];
  delimiter: string;
  /** The index of the line with the names, and of the first line that may hold values. */
  index: number;
  firstRow: number;
}

export interface Line {
  index: number;
  delimiter: string;
  cells: string[];
}

export function cellsOf(line: string, delimiter: string): string[] {
  const cells = line.includes('"')
    ? (Papa.parse<string[]>(line, { delimiter }).data[0] ?? [])
    : line.split(delimiter);
  return cells.map((cell) => cell.trim());
}

/** Dates and times of day, which title rows hold, do not. */
export function looksNumeric(cell: string): boolean {
  return /^[-+−]?[.,]?\d/.test(cell) && !/\d[-:/]\d/.test(cell);
}

const filled = ({ cells }: Line): string[] => cells.filter(Boolean);
const width = ({ cells }: Line): number => cells.findLastIndex(Boolean) + 1;

/** The line as each delimiter splits it, the one that gives most cells first. */
export function splitsOf(lines: string[], index: number): Line[] {
  const text = lines[index].replace(/^\s*#\s*/, '');
  return DELIMITERS.map((delimiter) => ({ index, delimiter, cells: cellsOf(text, delimiter) })).sort(
    (a, b) => filled(b).length - filled(a).length,
  );
}

/** Rigol's header ends with these two names. Their values stand in the row of units. */
function namesTimeBase(cells: string[]): boolean {
  return ['start', 'increment'].every((name) => cells.some((cell) => cell.toLowerCase() === name));
}

/** A row of values stays one with a bad cell or a remark in it. */
function isRowUnder(line: Line, names: Line): boolean {
  const numbers = line.cells.filter(looksNumeric).length;
  return numbers > 1 && width(line) === width(names) && !names.cells.some(looksNumeric);
}

/** The last line before the numbers that names a time column, or else the last line before the numbers. */
function findNames(lines: string[]): Line | undefined {
  let timed: Line | undefined;
  let last: Line | undefined;
  let aboveNumbers: Line | undefined;
  for (const index of lines.keys()) {
    const splits = splitsOf(lines, index);
    const [widest] = splits;
    if (filled(widest).length < 2) continue;
    const numbers = splits.filter((split) => filled(split).length > 1 && filled(split).every(looksNumeric));
    if (numbers.length > 0) {
      if (!timed) aboveNumbers ??= last;
      // A title such as "Time,12:30" is too narrow for the numbers.
      else if (!last || last.index < timed.index) return timed;
      else return width(timed) < width(numbers[0]) && width(last) > width(timed) ? last : timed;
    } else if (widest.cells.map(parseHeading).some(isTimeHeading) || namesTimeBase(widest.cells))
      timed = widest;
    else if (last && isRowUnder(widest, last)) aboveNumbers ??= last;
    else if (!/^\s*[#;]/.test(lines[index])) last = widest;
  }
  return timed ?? aboveNumbers ?? last;
}

/** The nearest line with cells in it, before or after. */
function neighbour(lines: string[], { index, delimiter }: Line, step: 1 | -1): Line | undefined {
  for (index += step; index >= 0 && index < lines.length; index += step) {
    const cells = cellsOf(lines[index], delimiter);
    if (cells.some(Boolean) && !/^\s*#/.test(lines[index])) return { index, delimiter, cells };
  }
  return undefined;
}

/** Siglent writes `Value` for no unit. */
function holdsUnits({ cells }: Line): boolean {
  const isUnit = (symbol: string): boolean =>
    /^(value)?$/i.test(symbol) || (!looksNumeric(symbol) && findUnit(symbol) !== undefined);
  return cells.map(unitSymbol).every(isUnit);
}

export function findHeader(lines: string[], file: string): Header | undefined {
  let names = findNames(lines);
  if (!names) return undefined;
  const above = neighbour(lines, names, -1);
  const isBelowNames = above && width(above) === width(names) && !/^\s*;\s/.test(lines[above.index]);
  if (isBelowNames && holdsUnits(names)) names = above;
  const { index, delimiter } = names;
  const headings = names.cells.map(parseHeading);

  const units = neighbour(lines, names, 1);
  const timeCell = units?.cells[headings.findIndex(isTimeHeading)] ?? '';
  const hasTimeBase =
    namesTimeBase(names.cells) && units?.cells.some((cell) => /^(sequence|seconds?)$/i.test(cell));
  if (!units || !(isTimeUnit(unitSymbol(timeCell)) || hasTimeBase || holdsUnits(units)))
    return { headings, delimiter, index, firstRow: index + 1 };
  for (const [column, heading] of headings.entries()) {
    const unit = unitSymbol(units.cells[column] ?? '').replace(/^value$/i, '');
    if (heading.unit && unit && heading.unit !== unit) {
      const place = { file, line: units.index + 1 };
      throw new InputError(`The unit "${unit}" contradicts the heading "${heading.written}".`, place);
    }
    heading.unit ||= unit;
  }
  return { headings, delimiter, index, firstRow: units.index + 1 };
}
