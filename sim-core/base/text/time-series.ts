import { describePlace, InputError } from '../input-error.ts';
import { formatQuantity } from '../units/quantity.ts';
import { timeColumnOf } from './headings.ts';
import { type ColumnReader, Numbers } from './numbers.ts';
import { forEachRow, type Table } from './table.ts';

/** One column against time. Times may repeat, but never run backward. */
export interface Samples {
  times: number[];
  values: number[];
  /** Each row's line in the file. */
  lines: number[];
}

const TIMESTAMP = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:[.,](\d+))? ?(Z|[-+]\d\d:?\d\d)?$/;
const SAMPLE_NUMBER = /^(samples?|sample[ _]?(number|no\.?|#|index)|index)$/;
/** More rows than this at one instant are not a few signals that change together. */
const MOST_ROWS_AT_ONCE = 16;

/** The start and length of the longest run of equal times. */
function longestRun(times: number[]): { start: number; length: number } {
  let longest = { start: 0, length: 1 };
  for (let start = 0, row = 1; row < times.length; row++) {
    if (times[row] !== times[start]) start = row;
    else if (row - start >= longest.length) longest = { start, length: row - start + 1 };
  }
  return longest;
}

/** A table whose rows are instants: gates, a profile or an oscilloscope's channels. */
export class TimeSeries {
  readonly numbers: Numbers;
  /** The columns that are not time. */
  readonly channels: number[];
  /** What `read` found doubtful. */
  readonly warnings: string[] = [];
  /** Some instruments repeat the time column, for the channels to its right. Empty where rows are counted. */
  private readonly timeColumns: number[];
  private readonly numbered: boolean;
  /** The first timestamp, which is time 0. */
  private origin?: { seconds: number; nanoseconds: number };

  constructor(readonly table: Table) {
    const { headings, headerPlace, sampling } = table;
    const timed = timeColumnOf(headings);
    if (timed < 0 && !sampling) {
      const names = headings.map(({ written }) => written).join(', ');
      const reason = `There is no time column, such as "time [s]", and no sample rate above the header.`;
      throw new InputError(`${reason} The columns are: ${names}.`, headerPlace);
    }
    this.numbers = new Numbers(table);
    this.numbered = timed < 0;
    const first = this.numbered
      ? headings.findIndex(({ name, unit }) => SAMPLE_NUMBER.test(name) || /^sequence$/i.test(unit))
      : timed;
    const columns = [...headings.keys()];
    const isTime = (column: number): boolean =>
      column === first || (headings[column].name !== '' && headings[column].name === headings[first]?.name);
    this.channels = columns.filter((column) => headings[column].written && !isTime(column));
    // One that follows another at once only says the same in other words.
    this.timeColumns = columns.filter(
      (column) => isTime(column) && (column === first || (column > first && !isTime(column - 1))),
    );
  }

  /** Reads these columns, each with its reader, in one pass. */
  read(readers: [column: number, read: ColumnReader][]): Samples[] {
    const timeColumnFor = (column: number): number =>
      this.timeColumns.findLast((time) => time < column) ?? this.timeColumns.at(0) ?? -1;
    const wanted = readers.map(([column, read]) => ({ column, read, values: [] as number[] }));
    const groups = [...new Set(wanted.map(({ column }) => timeColumnFor(column)))].map((column) => ({
      column,
      timeOf: this.numbered ? this.counter(column) : this.clock(column),
      members: wanted.filter((member) => timeColumnFor(member.column) === column),
      times: [] as number[],
      lines: [] as number[],
    }));
    if (this.timeColumns.length === 0) this.checkNoOtherClock(wanted.map(({ column }) => column));

    forEachRow(this.table, (cells, line) => {
      for (const { column, timeOf, members, times, lines } of groups) {
        // Channels with times of their own may end at different rows.
        const ended = this.timeColumns.length > 1 && times.length > 0 && !cells[column];
        if (ended && members.every((member) => !cells[member.column])) continue;
        const [time, previous] = [timeOf(cells), times.at(-1) ?? -Infinity];
        if (time < previous) {
          const [now, before] = [time, previous].map((value) => formatQuantity(value, 'time'));
          throw new InputError(
            `Time runs backward in row ${line}: ${now} follows ${before} in row ${lines.at(-1)}.`,
          );
        }
        times.push(time);
        lines.push(line);
        for (const { read, values } of members) values.push(read(cells));
      }
    });

    for (const group of groups) group.times = this.withLostDigits(group.column, group.times, group.lines);
    return wanted.map((member) => {
      const [{ times, lines }] = groups.filter(({ members }) => members.includes(member));
      return { times, lines, values: member.values };
    });
  }

  private clock(column: number): ColumnReader {
    const read = this.numbers.quantity(column, 'time');
    let stamped: boolean | undefined;
    return (cells) => {
      const cell = this.numbers.cell(cells, column);
      stamped ??= /\d:\d|\d[-/.]\d+[-/.]\d{4}|^\d{4}-/.test(cell);
      return stamped ? this.sinceFirst(cell) : read(cells);
    };
  }

  /** Whole seconds and their fraction are kept apart: one double cannot hold a date to the nanosecond. */
  private sinceFirst(cell: string): number {
    const [, day, time, fraction = '', zone = 'Z'] = TIMESTAMP.exec(cell) ?? [];
    const seconds = Date.parse(`${day}T${time}${zone.replace(/(?<=[-+]\d\d):?/, ':')}`) / 1000;
    if (!day || Number.isNaN(seconds)) {
      const forms = 'Write times as numbers, or as timestamps like 2024-03-01T10:00:00.25Z.';
      throw new InputError(`"${cell.slice(0, 60)}" is not read as a time. ${forms}`);
    }
    const nanoseconds = Number(`0.${fraction}e9`);
    this.origin ??= { seconds, nanoseconds };
    return ((seconds - this.origin.seconds) * 1e9 + (nanoseconds - this.origin.nanoseconds)) / 1e9;
  }

  /** Time from the sample rate: by the column of sample numbers, or else by counting rows. */
  private counter(column: number): ColumnReader {
    const { rate = NaN, start } = this.table.sampling ?? {};
    let rows = 0;
    let first: number | undefined;
    return (cells) => {
      if (column < 0) return (start ?? 0) + rows++ / rate;
      const { value, unit } = this.numbers.split(this.numbers.cell(cells, column));
      if (unit !== '' || !Number.isInteger(value))
        throw new InputError(
          `"${cells[column]}" is not a sample's number. For times, head it like "time [s]".`,
        );
      first ??= value;
      return start === undefined ? (value - first) / rate : start + value / rate;
    };
  }

  /** Counting rows would be wrong if a column that we do not know holds their times. */
  private checkNoOtherClock(read: number[]): void {
    const { headings, headerPlace } = this.table;
    let suspects = this.channels
      .filter((column) => !read.includes(column) && !/^m?[VA]$/.test(headings[column].unit))
      .map((column) => ({ column, last: NaN, rises: 0, counts: true }));
    if (suspects.length === 0) return;
    forEachRow(this.table, (cells) => {
      suspects = suspects.filter((suspect) => {
        const value = parseFloat(
          (cells[suspect.column] ?? '').replace(',', '.').replace(/(?<=\d)[-:T ]/g, ''),
        );
        const step = value - suspect.last;
        if (step > 0 && (suspect.last !== 0 || value !== 1)) suspect.rises++;
        if (step >= 0 && step !== 1) suspect.counts = false;
        suspect.last = value;
        return !Number.isNaN(value) && !(step < 0);
      });
    });
    const clock = suspects.find(({ rises, counts }) => rises > 0 && !counts);
    if (!clock) return;
    throw new InputError(
      `The column "${headings[clock.column].written}" rises as time does, and a sample rate is stated too. ` +
        'Head it like "time [us]" or "sample", or remove it.',
      headerPlace,
    );
  }

  /** The stated sample rate gives back what an instrument's time column has lost. */
  private withLostDigits(column: number, times: number[], lines: number[]): number[] {
    const { rate = NaN, loss } = (this.numbered ? undefined : this.table.sampling) ?? {};
    const { headings, headerPlace } = this.table;
    // At 24 MHz libsigrok 0.5 counts 41 ns a sample, which is 1.6 % short.
    if (loss === 'cut period' && /^[munp]s$/.test(headings[column].unit)) {
      const tick = this.numbers.conversion(headings[column], 'time')(1);
      const ticks = Math.floor(1 / (rate * tick) + 1e-9);
      const isCut = 1 / (rate * tick) - ticks > 1e-6 && ticks > 0;
      if (isCut && times.every((time) => Math.round(time / tick) % ticks === 0))
        return times.map((time) => Math.round(time / tick) / ticks / rate);
    }
    const { start, length } = longestRun(times);
    if (loss === 'rounded' && length > 1) {
      const even = times.map((_, row) => times[0] + row / rate);
      if (times.every((time, row) => Math.abs(time - even[row]) <= (length + 1) / rate)) return even;
    }
    if (length > MOST_ROWS_AT_ONCE) {
      this.warnings.push(
        `${describePlace({ ...headerPlace, line: lines[start] })}: ${length} rows share the time ` +
          `${formatQuantity(times[start], 'time')}, so what changes between them is lost. Save the times with more digits.`,
      );
    }
    return times;
  }
}
