import { plainTypography } from '../units/spellings.ts';

export interface Heading {
  written: string;
  /** In lower case, without the unit. */
  name: string;
  unit: string;
  /** A second name, from the lines above the header. */
  label?: string;
}

/** `time [s]`, `Time (s)`, `time / s`, `time in s`, `time_s` and Rigol's `CH1V`. */
const WITH_UNIT = [
  /^(.*?) ?\[(.*)\]$/,
  /^(.*?) ?\((.*)\)$/,
  /^(.+?) in (.+)$/i,
  /^(\w+) ?[/,] ?(.+)$/,
  /^(.+)[_ ]([mnuμ]?s|[mnuμ]?sec|(?:milli|micro|nano)?seconds|m?nm|rpm)$/i,
  /^(CH\d)([VA])$/,
];

const PREFIXES: Record<string, string> = { milli: 'm', micro: 'u', μ: 'u', nano: 'n', pico: 'p' };
const TIME_UNIT = /^(milli|micro|nano|pico|[mnuμp])?(?:s|secs?|seconds?)$/;
const UNIT_WORDS: [RegExp, string][] = [
  [/^(v|volts?|voltage|v dc)$/i, 'V'],
  [/^mv( dc)?$/i, 'mV'],
  [/^(amps?|amperes?)$/i, 'A'],
  [/^-$/, ''],
];
/** A header in capitals, or in none, has lost the case of its unit. These cannot be mistaken. */
const USUAL_UNITS = [
  'N*m',
  'Nm',
  'N m',
  'mN*m',
  'mNm',
  'mN m',
  'Ncm',
  'rpm',
  'rad/s',
  'Wb',
  'mWb',
  'Vs',
  'mVs',
];

/** A unit's symbol, however instruments spell it: `(us)`, `Second`, `V DC`. */
export function unitSymbol(cell: string): string {
  const unit = plainTypography(cell.slice(0, 200)).replace(/^\[(.*)\]$|^\((.*)\)$/, '$1$2');
  const time = TIME_UNIT.exec(unit.toLowerCase());
  if (time) return `${PREFIXES[time[1]] ?? time[1] ?? ''}s`;
  return (
    UNIT_WORDS.find(([word]) => word.test(unit))?.[1] ??
    USUAL_UNITS.find((usual) => usual.toLowerCase() === unit.toLowerCase()) ??
    unit
  );
}

export function isTimeUnit(symbol: string): boolean {
  return TIME_UNIT.test(symbol);
}

export function parseHeading(cell: string): Heading {
  const written = plainTypography(cell.slice(0, 200));
  const [, name = written, unit = ''] = WITH_UNIT.map((pattern) => pattern.exec(written)).find(Boolean) ?? [];
  // `microseconds` is name and unit in one.
  const symbol = unitSymbol(unit || (isTimeUnit(unitSymbol(name)) ? name : ''));
  return { written, name: name.trim().toLowerCase(), unit: symbol };
}

export function isTimeHeading({ name }: Heading): boolean {
  return /^(t|(elapsed[ _]?)?time([ _]?stamp)?|zeit|temps|tiempo|(milli|micro|nano|pico)?seconds)$/.test(
    name,
  );
}

/** The column that is named for time, or else a first column that has a time's unit; -1 if there is none. */
export function timeColumnOf(headings: Heading[]): number {
  const named = headings.findIndex(isTimeHeading);
  if (named >= 0) return named;
  const first = headings.findIndex(({ written, unit }) => written || unit);
  return first >= 0 && isTimeUnit(headings[first].unit) ? first : -1;
}

/** Whether a user means this column by `name`, whatever the case and the spaces. */
export function isNamed({ written, name, label = '' }: Heading, wanted: string): boolean {
  const loosely = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');
  return [written, name, label].some((known) => known !== '' && loosely(known) === loosely(wanted));
}
