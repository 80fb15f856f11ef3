// What the command line shows its user, and the status with which it ends.

export const EXIT = { passed: 0, failed: 1, badInput: 2, internalError: 3 } as const;

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };
type Style = keyof typeof STYLES;

/** Colour is for a terminal, unless NO_COLOR or FORCE_COLOR says otherwise. */
function hasColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && TERM !== 'dumb';
}

export function paint(stream: NodeJS.WriteStream, style: Style | undefined, text: string): string {
  return style && hasColour(stream) ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Text from a user's files must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) =>
    character === '\n' || character === '\t'
      ? ' '
      : `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

const WIDEST_COLUMN = 64;

/** Indented lines whose cells stand in columns. A very long cell pushes on only its own row. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    row.slice(0, -1).forEach(({ length }, column) => {
      if (length <= WIDEST_COLUMN) widths[column] = Math.max(widths[column] ?? 0, length);
    });
  }
  return cells.map((row) =>
    `  ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')}`.trimEnd(),
  );
}

export function printLines(stream: NodeJS.WriteStream, lines: readonly string[]): void {
  if (lines.length > 0) stream.write(`${lines.join('\n')}\n`);
}

export function printWarning(message: string): void {
  printLines(process.stderr, [`${paint(process.stderr, 'yellow', 'warning:')} ${printable(message)}`]);
}

export function printError(error: Error): void {
  printLines(process.stderr, [`${paint(process.stderr, 'red', 'error:')} ${printable(error.message)}`]);
}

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
