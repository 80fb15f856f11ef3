import { printable } from './terminal.ts';

/** Milliseconds. */
const [QUIET_AT_FIRST, BETWEEN_UPDATES] = [500, 100];

/** One line of progress that rewrites itself. It shows only on a terminal, and only for work that takes a while. */
export class StatusLine {
  private due =
    process.stderr.isTTY && process.env.TERM !== 'dumb' ? performance.now() + QUIET_AT_FIRST : Infinity;
  private width = 0;

  show(text: () => string): void {
    if (this.due === Infinity || performance.now() < this.due) return;
    this.due = performance.now() + BETWEEN_UPDATES;
    const line = printable(text()).slice(0, (process.stderr.columns || 80) - 1);
    process.stderr.write(`\r${line.padEnd(this.width)}`);
    this.width = line.length;
  }

  clear(): void {
    if (this.width > 0) process.stderr.write(`\r${' '.repeat(this.width)}\r`);
    this.width = 0;
  }
}
