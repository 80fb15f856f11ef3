import { InputError, type Place } from '../base/input-error.ts';
import type { Segment } from './firmware.ts';

/** Bytes as one record or ELF segment gives them, before they are joined. */
export interface Chunk extends Segment {
  place: Place;
}

export function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

/** The lines that are neither blank nor a comment. */
export function recordLines(text: string, file: string): { record: string; place: Place }[] {
  return text
    .split('\n')
    .map((line, index) => ({ record: line.trim(), place: { file, line: index + 1 } }))
    .filter(({ record }) => !/^(;|#|\/\/|$)/.test(record));
}

/** The bytes of a record, from its character `start` on. */
export function recordBytes(record: string, start: number, place: Place): Uint8Array {
  const digits = record.slice(start);
  const wrong = digits.search(/[^0-9a-f]/i);
  if (wrong >= 0) {
    const column = start + wrong + 1;
    throw new InputError(`${JSON.stringify(digits[wrong])} is not a hex digit.`, { ...place, column });
  }
  if (digits.length % 2 === 1)
    throw new InputError('This record is cut short in the middle of a byte.', place);
  const bytes = new Uint8Array(digits.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = parseInt(digits.slice(2 * i, 2 * i + 2), 16);
  return bytes;
}

/** `total` is what all of the record's bytes must add up to, modulo 256. */
export function checkRecord(bytes: Uint8Array, length: number, total: number, place: Place): void {
  if (bytes.length !== length) {
    const cause = bytes.length < length ? 'is cut short' : 'is too long';
    throw new InputError(`This record ${cause}: it has ${bytes.length} bytes, not ${length}.`, place);
  }
  const expected = (total - sum(bytes.subarray(0, -1))) & 0xff;
  const written = bytes[bytes.length - 1];
  if (written !== expected) {
    const values = `it is $${hex(written, 2)}, and the record's bytes give $${hex(expected, 2)}`;
    throw new InputError(`Wrong checksum: ${values}. The file is damaged or was edited.`, place);
  }
}

export function sum(bytes: Uint8Array): number {
  return bytes.reduce((total, byte) => total + byte, 0);
}

export function bigEndian(bytes: Uint8Array): number {
  return bytes.reduce((value, byte) => value * 256 + byte, 0);
}

export interface RecordImage {
  chunks: Chunk[];
  /** Whether there is an end record. */
  ended: boolean;
}
