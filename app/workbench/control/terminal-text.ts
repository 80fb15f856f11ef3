import { InputError } from '../../../sim-core/base/input-error.ts';
import { hex } from '../../../sim-core/firmware/hex-record.ts';

/** Any line ending ends one line. Bytes that are not printable ASCII show as their hex value. */
export function asText(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte))
    .join('')
    .replace(/\r\n?|\n\r?/g, '\n')
    .replace(/[^ -~\n\t]/g, (character) => `‹${hex(character.charCodeAt(0), 2)}›`);
}

export const asHex = (bytes: Uint8Array): string => Array.from(bytes, (byte) => hex(byte, 2)).join(' ');

/** Pairs of hex digits, apart or together, with or without `$` or `0x`. */
export function parseHex(text: string): number[] {
  return text
    .split(/[\s,]+/)
    .filter(Boolean)
    .flatMap((word) => {
      const digits = word.replace(/^(\$|0x)/i, '');
      if (!/^([0-9a-f]|([0-9a-f]{2})+)$/i.test(digits))
        throw new InputError(`"${word}" is not bytes in hex, such as 0D 0A.`);
      return (digits.match(/..?/g) ?? []).map((pair) => parseInt(pair, 16));
    });
}
