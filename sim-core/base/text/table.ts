import { InputError, type Place } from '../input-error.ts';
import { decodeText } from './decode.ts';
import { cellsOf } from './header.ts';
import type { Heading } from './headings.ts';
import { findLayout, type Sampling } from './instruments.ts';
import { describeCount, LIMITS } from './limits.ts';

// Finds the table in a CSV file, whoever saved it. numbers.ts reads its cells, and time-series.ts its time.

const MOST_TITLE_LINES = 200;
const LONGEST_LINE = 100_000;
/** A spreadsheet's #REF! or #### is a lost value, not a comment. */
const COMMENT = /^\s*#(?![#A-Z/0]+[!?]?\s*[,;\t|])/;

export interface Table {
  headings: Heading[];
  headerPlace: Place;
  sampling?: Sampling;
  delimiter: string;
  /** The text below the header and its row of units. */
  body: string;
  linesAbove: number;
}

function lineTooLong(place?: Place): InputError {
  return new InputError(`This line passes the limit of ${describeCount(LONGEST_LINE)} characters.`, place);
}

/** `example` is a header that the error for a file without one shows. */
export function readTable(bytes: Uint8Array, file: string, example: string): Table {
  const text = decodeText(bytes, file);
  const lines = text.split('\n', MOST_TITLE_LINES);
  const long = lines.findIndex((line) => line.length > LONGEST_LINE);
  if (long >= 0) throw lineTooLong({ file, line: long + 1 });
  const layout = findLayout(lines, file);
  if (!layout) {
    const cause = text.trim() === '' ? 'This file is empty.' : 'This file has no header row.';
    throw new InputError(`${cause} It should begin like: ${example}`, { file, line: 1 });
  }
  const { headings, index, firstRow, delimiter, sampling } = layout;
  const headerPlace = { file, line: index + 1 };
  if (headings.length > LIMITS.csvColumns) {
    throw new InputError(
      `This passes the limit of ${describeCount(LIMITS.csvColumns)} columns.`,
      headerPlace,
    );
  }
  const start = lines.slice(0, firstRow).reduce((sum, line) => sum + line.length + 1, 0);
  // sigrok may end its table with this word.
  const body = text.slice(start).replace(/\nFRAME-END\n*$/, '');
  return { headings, headerPlace, sampling, delimiter, body, linesAbove: firstRow };
}

/** Visits each row that is neither empty nor a comment. An InputError from `visit` gets the row's line. */
export function forEachRow(
  { headings, body, delimiter, headerPlace, linesAbove }: Table,
  visit: (cells: string[], line: number) => void,
): void {
  let line = linesAbove;
  let rows = 0;
  try {
    for (let start = 0, end; start < body.length; start = end + 1) {
      end = body.indexOf('\n', start);
      if (end < 0) end = body.length;
      line++;
      if (end - start > LONGEST_LINE) throw lineTooLong();
      const text = body.slice(start, end);
      if (COMMENT.test(text)) continue;
      const cells = cellsOf(text, delimiter);
      const width = cells.findLastIndex(Boolean) + 1;
      if (width === 0) continue;
      if (++rows > LIMITS.csvRows)
        throw new InputError(`This passes the limit of ${describeCount(LIMITS.csvRows)} rows.`);
      if (width > headings.length) {
        const hint =
          delimiter === ',' ? ' With decimal commas, the columns need semicolons between them.' : '';
        throw new InputError(`This row has more values than the header's ${headings.length}.${hint}`);
      }
      visit(cells, line);
    }
  } catch (error) {
    throw error instanceof InputError && !error.place
      ? new InputError(error.reason, { ...headerPlace, line })
      : error;
  }
  if (rows === 0) throw new InputError('No rows follow this header.', headerPlace);
}
