import { InputError } from '../base/input-error.ts';
import { bigEndian, checkRecord, hex, recordBytes, recordLines, type RecordImage } from './hex-record.ts';

const Type = { Data: 0, End: 1, SegmentBase: 2, SegmentStart: 3, LinearBase: 4, LinearStart: 5 };

/** Count, address, type and checksum. */
const FRAME_BYTES = 5;

export function readIntelHex(text: string, file: string): RecordImage {
  const image: RecordImage = { chunks: [], ended: false };
  let base = 0;
  for (const { record, place } of recordLines(text, file)) {
    if (!record.startsWith(':')) {
      throw new InputError('This line is not an Intel HEX record: one begins with a colon.', place);
    }
    const bytes = recordBytes(record, 1, place);
    checkRecord(bytes, (bytes[0] ?? 0) + FRAME_BYTES, 0, place);
    const type = bytes[3];
    const data = bytes.subarray(4, -1);
    if (type === Type.Data) {
      image.chunks.push({ address: base + bigEndian(bytes.subarray(1, 3)), bytes: data, place });
    } else if (type === Type.End) {
      image.ended = true;
      base = 0;
    } else if (type === Type.SegmentBase || type === Type.LinearBase) {
      if (data.length !== 2) throw new InputError('An extended address must have two bytes.', place);
      base = bigEndian(data) * (type === Type.SegmentBase ? 0x10 : 0x10000);
    } else if (type !== Type.SegmentStart && type !== Type.LinearStart) {
      throw new InputError(`Intel HEX has no record type ${hex(type, 2)}.`, place);
    }
  }
  return image;
}
