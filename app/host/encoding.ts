import { isUtf8 } from 'node:buffer';
import { decodeText } from '../../sim-core/base/text/decode.ts';

/** The character that each byte from 0x80 on is read as, in a file that is not Unicode. */
const UPPER_HALF = decodeText(
  Uint8Array.from({ length: 128 }, (_, index) => 0x80 + index),
  'code page',
);

/**
 * The bytes for `text` as the successor of `old`, with the same line ends. A file in a code page stays in it
 * where it can: comments in Cyrillic or Chinese, which are misread as Windows-1252, then come to no harm.
 */
export function encodeLike(old: Uint8Array | undefined, text: string): Uint8Array {
  const lines = old?.includes(0x0d) ? text.replace(/\r?\n/g, '\r\n') : text;
  // Zeros mean UTF-16, which loses nothing by becoming UTF-8.
  if (!old || isUtf8(old) || old.includes(0)) return Buffer.from(lines);
  const codes = Array.from(lines, (character) => {
    if (character < '\x80') return character.charCodeAt(0);
    return UPPER_HALF.includes(character) ? 0x80 + UPPER_HALF.indexOf(character) : NaN;
  });
  return codes.includes(NaN) ? Buffer.from(lines) : Uint8Array.from(codes);
}
