import { InputError } from '../input-error.ts';
import { plainTypography } from '../units/spellings.ts';
import { cellsOf, findHeader, type Header, looksNumeric, splitsOf } from './header.ts';
import { type Heading, isTimeHeading, parseHeading, timeColumnOf, unitSymbol } from './headings.ts';

// What oscilloscopes and logic analysers say about their columns outside the header.

export interface Sampling {
  /** Samples per second. */
  rate: number;
  /** The time of sample 0, where the file states it. */
  start?: number;
  /** How the time column is known to lose digits: each time is rounded, or the period was cut and then summed. */
  loss?: 'rounded' | 'cut period';
}

export interface Layout extends Header {
  sampling?: Sampling;
}

const NO_COLUMN = parseHeading('');
const CHANNEL_LIST = /^; ?Channels \(\d+\/\d+\): /i;
const NUMBER = String.raw`[-+]?\d+(?:[.,]\d*)?(?:e[-+]?\d+)?`;
const SECONDS = new RegExp(`^(${NUMBER}) ?(\\S*)$`, 'i');
const PER_SECOND: Record<string, number> = { '': 1, s: 1, ms: 1e3, us: 1e6, ns: 1e9, ps: 1e12 };

/** NaN for what is not a time. */
function seconds(text = ''): number {
  const [, number = 'NaN', unit = ''] = SECONDS.exec(text) ?? [];
  return Number(number.replace(',', '.')) / PER_SECOND[unitSymbol(unit)];
}

/** Rounded, so that 20 samples of 1e-06 s are the very number that 2e-05 is. */
const rateOf = (interval: number): number => Number((1 / interval).toPrecision(15));
const isRate = (rate: number): boolean => rate > 0 && rate < Infinity;

function statedRate(title: string[]): Sampling | undefined {
  const text = title.join('\n').normalize('NFKC');
  const [, number, prefix = '', unit] =
    /sample ?rate[ "]*[:=,;\t][ "]*([\d.]+(?:e[-+]?\d+)?) *([kMG]?)(Hz|Sa?\/s|sps)/i.exec(text) ??
    /^META samplerate: (\d+)$/m.exec(text) ??
    [];
  const decades = prefix + unit === 'mHz' ? -3 : prefix ? 3 * ' kmg'.indexOf(prefix.toLowerCase()) : 0;
  const rate = Number((Number(number) * 10 ** decades).toPrecision(15));
  return isRate(rate) ? { rate } : undefined;
}

/** sigrok names its channels in a comment. Its header holds their units, or their names, or is left out. */
function sigrok(lines: string[], file: string): Layout | undefined {
  // A spreadsheet splits the comments into cells too, and may quote them.
  const plain = lines.map((line) => plainTypography(line.replaceAll('"', '').replaceAll('\t', ',')));
  const listed = plain.findIndex((line) => CHANNEL_LIST.test(line));
  // sigrok-cli prints analog values as text before the table.
  const index = plain.findIndex(
    (line, at) => at > listed && !/^(;|META |FRAME-BEGIN|[^,;]+: |,*$)/.test(line),
  );
  if (listed < 0 || index < 0) return undefined;
  const names = plain[listed]
    .replace(CHANNEL_LIST, '')
    .split(/ ?[,;] ?/)
    .filter(Boolean);
  const [{ cells, delimiter }] = splitsOf(lines, index);
  const isHeader = !cells.every(looksNumeric) || (names.length > 2 && cells.join() === names.join());
  const own = cells.slice(0, cells.findLastIndex(Boolean) + 1).map((cell) => (isHeader ? cell : ''));
  const channels = own.at(-1) === 'Trigger' ? own.slice(0, -1) : own;
  const first = channels.length - names.length;
  const headings = own.map(parseHeading);
  if (channels.slice(first).every((cell) => /^(logic|m?V( DC)?|)$/i.test(cell))) {
    if (first !== 0 && first !== 1) {
      const reason = `This line names ${names.length} channels, but the table has ${channels.length} columns.`;
      throw new InputError(`${reason} Name the columns in its header.`, { file, line: listed + 1 });
    }
    for (const [at, name] of names.entries()) {
      const unit = own[first + at].toLowerCase() === 'logic' ? '' : unitSymbol(own[first + at]);
      headings[first + at] = { written: name, name: name.toLowerCase(), unit };
    }
    if (first === 1 && !isHeader) headings[0] = parseHeading('Time');
  } else if (!names.every((name) => own.includes(name))) return undefined;

  const firstRow = isHeader ? index + 1 : index;
  const stated = statedRate(lines.slice(0, index));
  const isWhole = lines.slice(firstRow).every((line) => /^\d*$/.test(cellsOf(line, delimiter)[0]));
  // `Time` counts in the largest unit that a period holds at least once.
  if (stated && isWhole && headings[0].written === 'Time')
    headings[0].unit = Object.keys(PER_SECOND).find((unit) => unit && PER_SECOND[unit] >= stated.rate) ?? '';
  return { headings, delimiter, index, firstRow, sampling: stated && { ...stated, loss: 'cut period' } };
}

/** Tektronix's TDS and TBS have no header: three columns of settings stand to the left of each time and value. */
function besideSettings(lines: string[]): Layout | undefined {
  const index = lines.findIndex((line) => /^\s*"?Record Length/i.test(line));
  if (index < 0) return undefined;
  const { cells, delimiter } =
    splitsOf(lines, index).find((line) => /^record length$/i.test(line.cells[0])) ?? {};
  const isBlock = (at: number): boolean =>
    /^record length$/i.test(cells?.[at] ?? '') && [3, 4].every((to) => looksNumeric(cells?.[at + to] ?? ''));
  if (!cells || !delimiter || !isBlock(0) || looksNumeric(cells[2])) return undefined;
  const rows = lines.slice(index).map((line) => cellsOf(line, delimiter));
  const setting = (key: string, at: number): string | undefined =>
    rows.find((row) => row[at]?.toLowerCase() === key)?.[at + 1];
  const headings = cells.map((): Heading => NO_COLUMN);
  for (const at of [...cells.keys()].filter(isBlock)) {
    headings[at + 3] = parseHeading(`time [${setting('horizontal units', at) || 's'}]`);
    const unit = unitSymbol(setting('vertical units', at) ?? '');
    headings[at + 4] = { ...parseHeading(setting('source', at) || `column ${at + 5}`), unit };
  }
  const rate = rateOf(seconds(setting('sample interval', 0)));
  const sampling = isRate(rate) ? { rate, loss: 'rounded' as const } : undefined;
  return { headings, delimiter, index, firstRow: index, sampling };
}

/** Rigol ends the header with the time base: `Start,Increment` above their values, or `t0 = ..., tInc = ...`. */
function takeTimeBase({ headings, index }: Header, file: string): Sampling | undefined {
  const take = (key: RegExp, above: string): string | undefined => {
    const isKey = ({ written, name, unit }: Heading): boolean =>
      key.test(written) || (name === above && /^([-+]?[\d.,]|inf|nan)/i.test(unit));
    const found = headings.filter(isKey);
    const values = new Set(
      found.map(({ written, unit }) => (key.test(written) ? written.replace(key, '') : unit)),
    );
    for (const heading of found) headings[headings.indexOf(heading)] = NO_COLUMN;
    return found.length > 0 ? [...values].join(' and ') : undefined;
  };
  const [startText = '0', step] = [take(/^t0 ?= ?/i, 'start'), take(/^tInc ?= ?/i, 'increment')];
  if (step === undefined) return undefined;
  headings.length = headings.findLastIndex((heading) => heading.written !== '') + 1;
  const [start, rate] = [seconds(startText), rateOf(seconds(step))];
  if (isRate(rate) && Number.isFinite(start)) return { rate, start, loss: 'rounded' };
  if (timeColumnOf(headings) >= 0) return undefined;
  throw new InputError(
    `A start of "${startText}" and an increment of "${step}" give no times. Write each as one number of seconds.`,
    { file, line: index + 1 },
  );
}

/** Tektronix's MSO, DPO and MDO state units, labels and the interval in rows of settings above the header. */
function takeSettings({ headings, delimiter }: Header, title: string[]): Sampling | undefined {
  const rows = title.map((line) => cellsOf(line, delimiter));
  const channels = headings.filter((heading) => heading.written && !isTimeHeading(heading));
  const valuesOf = (key: RegExp): [Heading, string][] =>
    rows.flatMap((row) => {
      const keys = [...row.keys()].filter((at) => key.test(row[at]));
      // A key stands above a time column and its values above their channels, or each channel has a block of its own.
      if (keys.length > 0 && keys.every((at) => isTimeHeading(headings[at] ?? NO_COLUMN)))
        return channels.map((channel): [Heading, string] => [channel, row[headings.indexOf(channel)] ?? '']);
      if (keys.length !== channels.length) return [];
      return channels.map((channel, at): [Heading, string] => [channel, row[keys[at] + 1] ?? '']);
    });
  for (const [channel, unit] of valuesOf(/^vertical units$/i))
    channel.unit ||= unitSymbol(unit.replace(/^\w+:/, ''));
  for (const [channel, label] of valuesOf(/^labels?$/i)) channel.label ||= label;

  const setting = (key: string): string | undefined => rows.find((row) => row[0].toLowerCase() === key)?.[1];
  const timeUnit = unitSymbol(setting('horizontal units') ?? '');
  for (const heading of headings.filter(isTimeHeading)) heading.unit ||= timeUnit;
  const interval = setting('sample interval') ?? '';
  const rate = rateOf(seconds(/\d$/.test(interval) ? `${interval} ${timeUnit || '?'}` : interval));
  return isRate(rate) ? { rate, loss: 'rounded' } : undefined;
}

export function findLayout(lines: string[], file: string): Layout | undefined {
  const special = sigrok(lines, file) ?? besideSettings(lines);
  const header = special ?? findHeader(lines, file);
  if (special || !header) return special;
  const title = lines.slice(0, header.index);
  const [timeBase, settings] = [takeTimeBase(header, file), takeSettings(header, title)];
  return { ...header, sampling: timeBase ?? settings ?? statedRate(title) };
}
