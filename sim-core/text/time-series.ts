import { atPlace, InputError } from '../input-error.ts';
import { DIMENSIONS } from '../units/dimensions.ts';
import { splitNumber } from '../units/number-text.ts';
import { formatQuantity, parseQuantity } from '../units/quantity.ts';
import { shiftDecimal } from '../units/unit.ts';
import { type Heading, isTimeHeading } from './headings.ts';
import { forEachRow, type Table } from './table.ts';

export type ColumnDimension = 'time' | 'torque' | 'speed';

/** A header in capitals, or in none, has lost the case of its unit. These cannot be mistaken. */
const USUAL_UNITS = [
  's',
  'ms',
  'us',
  'μs',
  'ns',
  'N*m',
  'Nm',
  'N m',
  'mN*m',
  'mNm',
  'mN m',
  'Ncm',
  'rpm',
  'rad/s',
];

const PLAIN = /^[-+]?\d{1,30}(\.\d{0,30})?(e[-+]?\d{1,2})?$/i;
/** Digits that read as a thousand or as a fraction alike. */
const EITHER_WAY = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

/** The mark that the file's unmistakable numbers use, such as 0,5 or 12.25. */
function decimalMark({ body, delimiter }: Table): string | undefined {
  const shows = (mark: string): boolean =>
    new RegExp(`(?<![\\d.,])(0[${mark}]\\d+|\\d+[${mark}](\\d{1,2}|\\d{4,}))(?![\\d.,])`).test(body);
  if (delimiter === ',') return /"[-+]?(0,\d+|\d+,(\d{1,2}|\d{4,}))"/.test(body) ? ',' : '.';
  const [comma, point] = [shows(','), shows('.')];
  if (comma !== point) return comma ? ',' : '.';
  return !comma && delimiter === ';' ? ',' : undefined;
}

/** A table whose rows are instants. */
export class TimeSeries {
  readonly timeColumn: number;
  private readonly mark: string | undefined;

  constructor(readonly table: Table) {
    this.timeColumn = table.headings.findIndex(isTimeHeading);
    this.mark = decimalMark(table);
  }

  /** The cell with a decimal point. Where the file does not show its mark, a doubtful cell is refused. */
  pointed(cell: string): string {
    if (!EITHER_WAY.test(cell))
      return this.mark === ',' && !cell.includes('.') ? cell.replace(/^([^,]*),([^,]*)$/, '$1.$2') : cell;
    if (this.mark && cell.includes(this.mark)) return cell.replace(',', '.');
    if (!this.mark && cell.includes('.')) return cell;
    const [thousands, decimal] = [cell.replace(/[.,]/, ''), Number(cell.replace(',', '.'))];
    throw new InputError(
      `"${cell}" is ambiguous: it may be ${thousands} or ${decimal}. Save the file without thousands marks.`,
    );
  }

  /** Reads a column in SI. The unit stands in the cell, or else in the header. */
  quantity(column: number, dimension: ColumnDimension): (cells: string[]) => number {
    // Made on first use, since the unit may yet come in a row of its own.
    let toSi: ((value: number) => number) | undefined;
    return (cells) => {
      const cell = this.pointed(this.cell(cells, column));
      const { value, unit } = PLAIN.test(cell) ? { value: Number(cell), unit: '' } : splitNumber(cell);
      if (unit !== '') return parseQuantity(cell, dimension);
      if (value === 0) return 0;
      toSi ??= this.conversion(this.table.headings[column], dimension);
      return toSi(value);
    };
  }

  cell(cells: string[], column: number): string {
    const cell = cells[column];
    if (!cell) throw new InputError(`This row has no value under "${this.table.headings[column].written}".`);
    return cell;
  }

  /** Times may repeat, but never run backward. */
  forEach(visit: (time: number, cells: string[]) => void): void {
    const { headings, headerPlace, delimiter } = this.table;
    const timeOf = this.clock();
    let [previous, previousLine] = [-Infinity, 0];
    forEachRow(this.table, (cells, line) => {
      if (previousLine === 0 && this.takeUnits(cells)) return;
      if (cells.slice(headings.length).some(Boolean)) {
        const hint =
          delimiter === ',' ? ' With decimal commas, the columns need semicolons between them.' : '';
        throw new InputError(`This row has more values than the header's ${headings.length}.${hint}`);
      }
      const time = timeOf(cells);
      if (time < previous) {
        const [now, before] = [time, previous].map((value) => formatQuantity(value, 'time'));
        throw new InputError(
          `Time runs backward in row ${line}: ${now} follows ${before} in row ${previousLine}.`,
        );
      }
      [previous, previousLine] = [time, line];
      visit(time, cells);
    });
    if (previousLine === 0) throw new InputError('No rows follow this header.', headerPlace);
  }

  private conversion({ written, unit }: Heading, dimension: ColumnDimension): (value: number) => number {
    if (unit === '') {
      const example = `${written} [${dimension === 'speed' ? 'rpm' : DIMENSIONS[dimension].si}]`;
      const reason = `The column "${written}" is ambiguous without a unit. Write its heading like "${example}".`;
      throw new InputError(reason, this.table.headerPlace);
    }
    const spelling = USUAL_UNITS.find((usual) => usual.toLowerCase() === unit.toLowerCase()) ?? unit;
    const scale = atPlace(this.table.headerPlace, () => parseQuantity(`1 ${spelling}`, dimension));
    const decades = Math.round(Math.log10(scale));
    // 1.5 ms must be the very number that 0.0015 s is.
    return scale === Number(`1e${decades}`)
      ? (value) => shiftDecimal(value, decades)
      : (value) => value * scale;
  }

  /** Oscilloscopes put the units in a row of their own, below the names. */
  private takeUnits(cells: string[]): boolean {
    const { headings } = this.table;
    const units = cells.map((cell) => cell.replace(/^[[(](.*)[\])]$/, '$1'));
    if (!/^([mnuµμ]?s|sec|seconds?)$/i.test(units[this.timeColumn] ?? '')) return false;
    for (const [column, heading] of headings.entries()) {
      const unit = units[column] === '-' ? '' : (units[column] ?? '');
      if (heading.unit && unit && heading.unit !== unit) {
        throw new InputError(`The unit "${unit}" contradicts the heading "${heading.written}".`);
      }
      heading.unit ||= unit;
    }
    return true;
  }

  /** sigrok leaves the time column out, and states the sample rate above the header. */
  private clock(): (cells: string[]) => number {
    const { title, headerPlace, headings } = this.table;
    const stated = /sample ?rate: *([\d.]+ *[kM]?Hz)/i.exec(title)?.[1];
    const rate = stated ? parseQuantity(stated, 'frequency') : 0;
    let row = 0;
    if (this.timeColumn < 0 && rate > 0) return () => row++ / rate;
    if (this.timeColumn >= 0) return this.quantity(this.timeColumn, 'time');
    const names = headings.map(({ written }) => written).join(', ');
    throw new InputError(
      `There is no time column, such as "time [s]". The columns are: ${names}.`,
      headerPlace,
    );
  }
}
