import { plainTypography } from '../units/spellings.ts';

export interface Heading {
  written: string;
  /** In lower case, without the unit. */
  name: string;
  unit: string;
}

/** `time [s]`, `Time (s)`, `time / s`, `time in s` and `time_s`. */
const WITH_UNIT = [
  /^(.*?) ?\[(.*)\]$/,
  /^(.*?) ?\((.*)\)$/,
  /^(.+?) in (.+)$/i,
  /^(\w+) ?[/,] ?(.+)$/,
  /^(.+)[_ ]([mnuμ]?s|sec|seconds|m?nm|rpm)$/i,
];

export function parseHeading(cell: string): Heading {
  const written = plainTypography(cell.slice(0, 200));
  const [, name = written, unit = ''] = WITH_UNIT.map((pattern) => pattern.exec(written)).find(Boolean) ?? [];
  return { written, name: name.trim().toLowerCase(), unit: unit.trim() };
}

export function isTimeHeading({ name }: Heading): boolean {
  return /^(t|(elapsed[ _]?)?time([ _]?stamp)?|zeit|temps|tiempo|seconds)$/.test(name);
}
