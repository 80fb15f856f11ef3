import type { RunResult } from '../../sim-core/engine/run-result.ts';
import { counted } from './outcome.ts';

/** How much of the long parts of a result to show. */
export interface Detail {
  eventsOfEachKind: number;
  serialLines: number;
  binaryBytes: number;
}

const LONGEST_LINE = 200;
const BYTES_PER_LINE = 16;
/** Shares of the bytes. Text may hold a stray control character, and a few such as ° and µ. */
const [MOST_CONTROLS, MOST_NOT_ASCII] = [0.05, 0.3];
/** Bell, backspace, tab, line ends, form feed and escape belong to text for a terminal. */
const TEXT_CONTROLS = [7, 8, 9, 10, 12, 13, 27];

const codesOf = (bytes: string): number[] => Array.from(bytes, (byte) => byte.charCodeAt(0));
const isControl = (code: number): boolean => (code < 32 && !TEXT_CONTROLS.includes(code)) || code === 127;

function isBinary(bytes: string): boolean {
  const codes = codesOf(bytes);
  const share = (test: (code: number) => boolean): number => codes.filter(test).length / codes.length;
  return share(isControl) > MOST_CONTROLS || share((code) => code > 127) > MOST_NOT_ASCII;
}

/** Where binary data begins: with a line that is no text, if what follows it is none either. */
function endOfText(serial: string): number {
  for (const { 0: line, index } of serial.matchAll(/[^\r\n]+/g)) {
    if (isBinary(line) && isBinary(serial.slice(index, index + LONGEST_LINE))) return index;
  }
  return serial.length;
}

function textLines(text: string, most: number): string[] {
  const lines = text.split(/\r\n|\n|\r/);
  if (lines.at(-1) === '') lines.pop();
  const shown = lines
    .slice(0, most)
    .map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}...` : line));
  return lines.length > most ? [...shown, `and ${counted(lines.length - most, 'more line')}`] : shown;
}

function hexDump(bytes: string): string[] {
  return Array.from({ length: Math.ceil(bytes.length / BYTES_PER_LINE) }, (_, line) => {
    const part = bytes.slice(line * BYTES_PER_LINE, (line + 1) * BYTES_PER_LINE);
    const hex = codesOf(part).map((code) => code.toString(16).toUpperCase().padStart(2, '0'));
    return `${hex.join(' ').padEnd(3 * BYTES_PER_LINE)} ${part.replace(/[^ -~]/g, '.')}`;
  });
}

/** What the firmware sent: its text line by line, and of binary data the size and the first bytes. */
export function serialLines({ serial, eventCounts }: RunResult, detail: Detail): string[] {
  const end = endOfText(serial);
  const text = textLines(serial.slice(0, end), detail.serialLines);
  if (end === serial.length) return text;
  const size = eventCounts.serial - end;
  const heading = `${counted(size, 'byte')} of binary data${size > detail.binaryBytes ? ', beginning' : ''}:`;
  return [...text, heading, ...hexDump(serial.slice(end, end + detail.binaryBytes))];
}
