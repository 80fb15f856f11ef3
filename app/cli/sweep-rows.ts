import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../sim-core/base/input-error.ts';
import { STUDY_LIMITS } from '../../sim-core/base/text/limits.ts';
import { headerLine, parseRowLine, type Stamp } from '../../sim-core/studies/sweep/csv.ts';
import { Summariser, type SweepSummary } from '../../sim-core/studies/sweep/summary.ts';
import type { Column } from '../../sim-core/studies/sweep/table.ts';
import { fileError, withFile } from '../node/file-error.ts';
import type { Output } from './outputs.ts';

const NEWLINE = 10;
const CHUNK = 2 ** 16;
const LONGEST_LINE = 2 ** 23;

export interface Line {
  text: string;
  /** Counts from 1. */
  number: number;
  /** In bytes. The length includes the line break, and `ended` says whether there is one. */
  offset: number;
  length: number;
  ended: boolean;
}

/** Without a byte-order mark, a DOS end-of-file byte or space at the end, which copying between systems adds. */
const textOf = (bytes: Buffer): string =>
  bytes
    .toString()
    .replace(/^\ufeff/, '')
    .replaceAll('\x1a', '')
    .trimEnd();

/** A sweep's file may be larger than memory, so it is never read whole. */
export function* linesOf(file: string): Generator<Line> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    const chunk = Buffer.alloc(CHUNK);
    let [rest, offset, number] = [Buffer.alloc(0), 0, 0];
    for (let count = -1; count !== 0;) {
      count = readSync(descriptor, chunk);
      rest = Buffer.concat([rest, chunk.subarray(0, count)]);
      if (rest.length > LONGEST_LINE) throw new InputError("This is not a sweep's result.", { file });
      while (rest.includes(NEWLINE) || (count === 0 && rest.length > 0)) {
        const length = rest.indexOf(NEWLINE) + 1 || rest.length;
        const ended = rest[length - 1] === NEWLINE;
        yield { text: textOf(rest.subarray(0, length)), number: ++number, offset, length, ended };
        [rest, offset] = [rest.subarray(length), offset + length];
      }
    }
  } catch (error) {
    throw fileError(error, file, 'read');
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Where each row of a sweep lies on the disk. The rows themselves stay there, so memory is flat. */
export class RowIndex {
  count = 0;
  private readonly files: string[] = [];
  private readonly places: Float64Array;
  private open: { file: string; descriptor: number } | undefined;

  constructor(
    readonly columns: readonly Column[],
    readonly stamp: Stamp,
  ) {
    if (stamp.size > STUDY_LIMITS.runs) throw new InputError('No sweep has this many rows.');
    this.places = new Float64Array(3 * (stamp.size + 1));
  }

  has(row: number): boolean {
    return this.places[3 * row + 2] > 0;
  }

  add(row: number, file: string, { offset, length }: Pick<Line, 'offset' | 'length'>): void {
    if (this.files.at(-1) !== file) this.files.push(file);
    if (!this.has(row)) this.count++;
    this.places.set([this.files.length - 1, offset, length], 3 * row);
  }

  fileOf(row: number): string {
    return this.files[this.places[3 * row]];
  }

  read(row: number): string {
    const file = this.fileOf(row);
    const [, offset, length] = this.places.subarray(3 * row, 3 * row + 3);
    const bytes = Buffer.allocUnsafe(length);
    return withFile(file, 'read', () => {
      if (this.open?.file !== file) this.close();
      this.open ??= { file, descriptor: openSync(file, 'r') };
      return textOf(bytes.subarray(0, readSync(this.open.descriptor, bytes, 0, length, offset)));
    });
  }

  /** Goes through the rows in order, copying them under their header to `output` if there is one. */
  async summarise(output?: Output): Promise<SweepSummary> {
    const summariser = new Summariser(this.columns);
    output?.write(headerLine(this.columns));
    let waiting = '';
    for (let row = 1; row <= this.stamp.size; row++) {
      if (!this.has(row)) continue;
      const line = this.read(row);
      const parsed = parseRowLine(line, this.columns);
      if (parsed?.row.number !== row)
        throw new InputError('This file was changed meanwhile.', { file: this.fileOf(row) });
      summariser.add(parsed.row);
      if (output) waiting += `${line}\n`;
      if (waiting.length < CHUNK) continue;
      output?.write(waiting);
      waiting = '';
      await output?.drain?.();
    }
    output?.write(waiting);
    this.close();
    return summariser.summary();
  }

  private close(): void {
    if (this.open) closeSync(this.open.descriptor);
    this.open = undefined;
  }
}
