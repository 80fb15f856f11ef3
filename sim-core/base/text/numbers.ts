import { atPlace, InputError } from '../input-error.ts';
import { type Dimension, DIMENSIONS } from '../units/dimensions.ts';
import { splitNumber } from '../units/number-text.ts';
import { parseQuantity } from '../units/quantity.ts';
import { shiftDecimal } from '../units/unit.ts';
import type { Heading } from './headings.ts';
import type { Table } from './table.ts';

/** Takes one column's value from a row's cells. */
export type ColumnReader = (cells: string[]) => number;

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

/** Reads a table's cells as numbers, with the decimal mark that the file shows. */
export class Numbers {
  private readonly mark: string | undefined;

  constructor(private readonly table: Table) {
    this.mark = decimalMark(table);
  }

  cell(cells: string[], column: number): string {
    const cell = cells[column];
    if (!cell) throw new InputError(`This row has no value under "${this.table.headings[column].written}".`);
    return cell;
  }

  /** The number as it is written, and the text after it. */
  split(written: string): { value: number; unit: string } {
    const cell = this.pointed(written);
    return PLAIN.test(cell) ? { value: Number(cell), unit: '' } : splitNumber(cell);
  }

  /** Reads a column in SI. The unit stands in the cell, or else in the header. */
  quantity(column: number, dimension: Dimension): ColumnReader {
    // Made on first use: a column of zeros, or with a unit in each cell, needs none in the header.
    let toSi: ((value: number) => number) | undefined;
    return (cells) => {
      const { value, unit } = this.split(this.cell(cells, column));
      if (unit !== '') return parseQuantity(this.pointed(cells[column]), dimension);
      if (value === 0) return 0;
      toSi ??= this.conversion(this.table.headings[column], dimension);
      return toSi(value);
    };
  }

  /** From a heading's unit to SI. Not for temperatures, whose units differ by more than a factor. */
  conversion({ written, unit }: Heading, dimension: Dimension): (value: number) => number {
    if (unit === '') {
      const example = `${written} [${dimension === 'speed' ? 'rpm' : DIMENSIONS[dimension].si}]`;
      const reason = `The column "${written}" is ambiguous without a unit. Write its heading like "${example}".`;
      throw new InputError(reason, this.table.headerPlace);
    }
    const scale = atPlace(this.table.headerPlace, () => parseQuantity(`1 ${unit}`, dimension));
    const decades = Math.round(Math.log10(scale));
    // 1.5 ms must be the very number that 0.0015 s is.
    return scale === Number(`1e${decades}`)
      ? (value) => shiftDecimal(value, decades)
      : (value) => value * scale;
  }

  /** The cell with a decimal point. Where the file does not show its mark, a doubtful cell is refused. */
  private pointed(cell: string): string {
    if (!EITHER_WAY.test(cell))
      return this.mark === ',' && !cell.includes('.') ? cell.replace(/^([^,]*),([^,]*)$/, '$1.$2') : cell;
    if (this.mark && cell.includes(this.mark)) return cell.replace(',', '.');
    if (!this.mark && cell.includes('.')) return cell;
    const [thousands, decimal] = [cell.replace(/[.,]/, ''), Number(cell.replace(',', '.'))];
    throw new InputError(
      `"${cell}" is ambiguous: it may be ${thousands} or ${decimal}. Save the file without thousands marks.`,
    );
  }
}
