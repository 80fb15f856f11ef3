import { InputError } from '../base/input-error.ts';
import type { Segment } from './firmware.ts';
import { bigEndian, checkRecord, hex, recordBytes, recordLines, sum } from './hex-record.ts';
import type { RecordImage } from './hex-record.ts';

/** By record type. There is no S4. */
const ADDRESS_BYTES = [2, 2, 3, 4, 0, 2, 3, 4, 3, 2];
const BYTES_PER_RECORD = 32;

/** Records may come in any order, and files may have been joined end to end. */
export function readSRecords(text: string, file: string): RecordImage {
  const image: RecordImage = { chunks: [], ended: false };
  for (const { record, place } of recordLines(text, file)) {
    if (!/^S[0-35-9]/i.test(record)) {
      throw new InputError('This line is not an S-record: one begins with S0 to S3 or S5 to S9.', place);
    }
    const type = Number(record[1]);
    // A header holds nothing that is loaded, and tools and people rewrite it carelessly.
    if (type === 0) continue;
    const bytes = recordBytes(record, 2, place);
    const dataStart = 1 + ADDRESS_BYTES[type];
    checkRecord(bytes, Math.max(bytes[0] ?? 0, dataStart) + 1, 0xff, place);
    if (type <= 3) {
      const address = bigEndian(bytes.subarray(1, dataStart));
      image.chunks.push({ address, bytes: bytes.subarray(dataStart, -1), place });
    } else if (type >= 7) image.ended = true;
  }
  return image;
}

function writeRecord(type: number, address: number, data: Uint8Array): string {
  const size = ADDRESS_BYTES[type];
  const addressBytes = Array.from({ length: size }, (_, i) => (address >>> (8 * (size - 1 - i))) & 0xff);
  const body = Uint8Array.of(size + data.length + 1, ...addressBytes, ...data);
  return `S${type}${[...body, ~sum(body) & 0xff].map((byte) => hex(byte, 2)).join('')}\n`;
}

export function writeSRecords(segments: readonly Segment[]): string {
  const end = segments.reduce((last, { address, bytes }) => Math.max(last, address + bytes.length), 0);
  const type = end <= 0x10000 ? 1 : end <= 0x1000000 ? 2 : 3;
  let text = writeRecord(0, 0, new Uint8Array());
  for (const { address, bytes } of segments) {
    for (let offset = 0; offset < bytes.length; offset += BYTES_PER_RECORD) {
      text += writeRecord(type, address + offset, bytes.subarray(offset, offset + BYTES_PER_RECORD));
    }
  }
  return text + writeRecord(10 - type, 0, new Uint8Array());
}
