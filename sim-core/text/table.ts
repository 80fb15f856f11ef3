import Papa from 'papaparse';
import { InputError, type Place } from '../input-error.ts';
import { decodeText } from './decode.ts';
import { type Heading, isTimeHeading, parseHeading } from './headings.ts';
import { describeCount, LIMITS } from './limits.ts';

// Finds the table in a CSV file, whoever saved it. time-series.ts gives its cells their meaning.

const DELIMITERS = [',', ';', '\t', '|'];
const MOST_TITLE_LINES = 200;
const LONGEST_LINE = 100_000;
/** A spreadsheet's #REF! or #### is a lost value, not a comment. */
const COMMENT = /^\s*#(?![#A-Z/0]+[!?]?\s*[,;\t|])/;

export interface Table {
  headings: Heading[];
  headerPlace: Place;
  /** The lines above the header. */
  title: string;
  delimiter: string;
  /** The text below the header. */
  body: string;
}

function cellsOf(line: string, delimiter: string): string[] {
  return (Papa.parse<string[]>(line, { delimiter }).data[0] ?? []).map((cell) => cell.trim());
}

/** Dates and times of day, which title rows hold, do not. */
function looksNumeric(cell: string): boolean {
  return /^[-+−]?[.,]?\d/.test(cell) && !/\d[-:/]\d/.test(cell);
}

interface Candidate {
  index: number;
  delimiter: string;
  cells: string[];
}

/** The last line before the numbers that names a time column, or else the last line before the numbers. */
function findHeader(lines: string[]): Candidate | undefined {
  let timed: Candidate | undefined;
  let last: Candidate | undefined;
  let aboveNumbers: Candidate | undefined;
  for (const [index, line] of lines.entries()) {
    const splits = DELIMITERS.map((delimiter) => ({
      index,
      delimiter,
      cells: cellsOf(line.replace(/^\s*#\s*/, ''), delimiter),
    }));
    const filled = ({ cells }: Candidate): string[] => cells.filter(Boolean);
    const widest = splits.reduce((best, split) =>
      filled(split).length > filled(best).length ? split : best,
    );
    if (filled(widest).length < 2) continue;
    const isComment = /^\s*[#;]/.test(line);
    if (splits.some((split) => filled(split).length > 1 && filled(split).every(looksNumeric))) {
      if (timed) break;
      aboveNumbers ??= last;
    } else if (widest.cells.some((cell) => isTimeHeading(parseHeading(cell)))) timed = widest;
    else if (!isComment) last = widest;
  }
  return timed ?? aboveNumbers ?? last;
}

function lineTooLong(place?: Place): InputError {
  return new InputError(`This line passes the limit of ${describeCount(LONGEST_LINE)} characters.`, place);
}

export function findTable(bytes: Uint8Array, file: string, example: string): Table {
  const text = decodeText(bytes, file);
  const lines = text.split('\n', MOST_TITLE_LINES);
  const long = lines.findIndex((line) => line.length > LONGEST_LINE);
  if (long >= 0) throw lineTooLong({ file, line: long + 1 });
  const header = findHeader(lines);
  if (!header) {
    const cause = text.trim() === '' ? 'This file is empty.' : 'This file has no header row.';
    throw new InputError(`${cause} It should begin like: ${example}`, { file, line: 1 });
  }
  const { index, delimiter, cells } = header;
  const headerPlace = { file, line: index + 1 };
  if (cells.length > LIMITS.csvColumns) {
    throw new InputError(
      `This passes the limit of ${describeCount(LIMITS.csvColumns)} columns.`,
      headerPlace,
    );
  }
  const body = text.slice(lines.slice(0, index + 1).join('\n').length + 1);
  return {
    headings: cells.map(parseHeading),
    headerPlace,
    title: lines.slice(0, index).join('\n'),
    delimiter,
    body,
  };
}

/** Visits each row that is neither empty nor a comment. An InputError from `visit` gets the row's line. */
export function forEachRow(
  { body, delimiter, headerPlace }: Table,
  visit: (cells: string[], line: number) => void,
): void {
  let line = headerPlace.line ?? 0;
  let rows = 0;
  try {
    for (let start = 0, end; start < body.length; start = end + 1) {
      end = body.indexOf('\n', start);
      if (end < 0) end = body.length;
      line++;
      if (end - start > LONGEST_LINE) throw lineTooLong();
      const text = body.slice(start, end);
      if (COMMENT.test(text)) continue;
      const cells = text.includes('"')
        ? cellsOf(text, delimiter)
        : text.split(delimiter).map((cell) => cell.trim());
      if (!cells.some(Boolean)) continue;
      if (++rows > LIMITS.csvRows)
        throw new InputError(`This passes the limit of ${describeCount(LIMITS.csvRows)} rows.`);
      visit(cells, line);
    }
  } catch (error) {
    throw error instanceof InputError && !error.place
      ? new InputError(error.reason, { ...headerPlace, line })
      : error;
  }
}
