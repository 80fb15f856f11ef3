import { closeSync, constants, fdatasyncSync, ftruncateSync, openSync, rmSync, writeSync } from 'node:fs';
import { InputError } from '../../sim-core/base/input-error.ts';
import { headerLine, parseHeaderLine, parseRowLine, rowLine } from '../../sim-core/studies/sweep/csv.ts';
import type { Row } from '../../sim-core/studies/sweep/table.ts';
import { withFile } from '../node/file-error.ts';
import { statOf } from '../node/files.ts';
import { linesOf, type RowIndex } from './sweep-rows.ts';
import { printWarning } from './terminal.ts';

/** Milliseconds. A row outlives the process once it is written; this bounds what a power cut costs. */
const SYNC_EVERY = 2000;

/** The CSV file that takes each row as it finishes, and from which an interrupted sweep resumes. */
export class SweepJournal {
  private readonly descriptor: number;
  private length = 0;
  private synced = performance.now();

  /** Puts the rows that the file has already, and that are `wanted`, into `index`. */
  constructor(
    readonly path: string,
    private readonly index: RowIndex,
    wanted: (row: number) => boolean,
    fresh: boolean,
  ) {
    if (!fresh && statOf(path)) this.recover(wanted);
    // Windows does not truncate a file that is open for appending.
    this.descriptor = withFile(path, 'written', () => openSync(path, constants.O_WRONLY | constants.O_CREAT));
    // Drops a line that a crash cut short.
    withFile(path, 'written', () => ftruncateSync(this.descriptor, this.length));
    if (this.length === 0) this.write(headerLine(index.columns));
  }

  append(row: Row): void {
    const offset = this.length;
    this.write(rowLine(row, this.index.stamp));
    this.index.add(row.number, this.path, { offset, length: this.length - offset });
    if (performance.now() - this.synced < SYNC_EVERY) return;
    withFile(this.path, 'written', () => fdatasyncSync(this.descriptor));
    this.synced = performance.now();
  }

  remove(): void {
    closeSync(this.descriptor);
    try {
      rmSync(this.path, { force: true, maxRetries: 3 });
    } catch {
      printWarning(`${this.path} is no longer needed, but could not be removed.`);
    }
  }

  private recover(wanted: (row: number) => boolean): void {
    const { path, index } = this;
    let columns = index.columns;
    for (const line of linesOf(path)) {
      const isOurs = line.number > 1 || headerLine(columns).startsWith(line.text);
      if (!line.ended && isOurs) break;
      if (line.number === 1) {
        columns = parseHeaderLine(line.text) ?? this.refuse('is not that of a sweep');
        continue;
      }
      const parsed = parseRowLine(line.text, columns);
      // A damaged row is run again.
      if (!parsed) continue;
      if (parsed.stamp.identity !== index.stamp.identity) {
        this.refuse('holds an interrupted sweep of other files, values or another version');
      }
      if (wanted(parsed.row.number)) index.add(parsed.row.number, path, line);
      this.length = line.offset + line.length;
    }
  }

  private refuse(what: string): never {
    const advice = 'Add --fresh to drop it, or choose another file with --csv.';
    throw new InputError(`This file ${what}. ${advice}`, { file: this.path });
  }

  private write(line: string): void {
    const bytes = Buffer.from(line);
    for (let done = 0; done < bytes.length;)
      done += withFile(this.path, 'written', () =>
        writeSync(this.descriptor, bytes, done, bytes.length - done, this.length + done),
      );
    this.length += bytes.length;
  }
}
