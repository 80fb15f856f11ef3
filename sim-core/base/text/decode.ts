import { InputError } from '../input-error.ts';

// Windows-1252's characters for the bytes 0x80 to 0x9F. The others are Unicode's.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

const NOT_TEXT: [signature: number[], cause: string][] = [
  [
    [0x50, 0x4b, 0x03, 0x04],
    'is a ZIP archive, such as an Excel or Word file. Save it as CSV or plain text.',
  ],
  [[0xd0, 0xcf, 0x11, 0xe0], 'is an Excel or Word file. Save it as CSV or plain text.'],
  [[0x1f, 0x8b], 'is compressed with gzip. Unpack it first.'],
  [[0x25, 0x50, 0x44, 0x46, 0x2d], 'is a PDF document, not plain text.'],
  [[0x7b, 0x5c, 0x72, 0x74, 0x66], 'is rich text (RTF). Save it as plain text.'],
  [[0x7f, 0x45, 0x4c, 0x46], 'is an ELF image, where a text file is expected.'],
  [[0xff, 0xfe, 0x00, 0x00], 'is saved as UTF-32. Save it as UTF-8.'],
  [[0x00, 0x00, 0xfe, 0xff], 'is saved as UTF-32. Save it as UTF-8.'],
];

function startsWith(bytes: Uint8Array, signature: number[]): boolean {
  return signature.every((byte, index) => bytes[index] === byte);
}

/** Without a byte-order mark, UTF-16 shows as a zero in every other byte of mostly Latin text. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (startsWith(bytes, [0xff, 0xfe])) return 'utf-16le';
  if (startsWith(bytes, [0xfe, 0xff])) return 'utf-16be';
  const pairs = Math.min(bytes.length >> 1, 256);
  let little = 0;
  let big = 0;
  for (let pair = 0; pair < pairs; pair++) {
    const [first, second] = [bytes[2 * pair], bytes[2 * pair + 1]];
    if (first !== 0 && second === 0) little++;
    if (first === 0 && second !== 0) big++;
  }
  if (little > 0.75 * pairs) return 'utf-16le';
  return big > 0.75 * pairs ? 'utf-16be' : undefined;
}

const UTF8_OR_ONE_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\x9f]/g;

/** Windows-1252, but for whatever is valid UTF-8: a file that two editors have saved holds both. */
function decodeMixed(bytes: Uint8Array): string {
  const utf8 = new TextDecoder();
  // Widened to UTF-16, each byte is the character of its own number.
  const text = new TextDecoder('utf-16le').decode(new Uint16Array(bytes));
  return text.replace(UTF8_OR_ONE_BYTE, (run) =>
    run.length === 1
      ? WINDOWS_1252[run.charCodeAt(0) - 0x80]
      : utf8.decode(Uint8Array.from(run, (character) => character.charCodeAt(0))),
  );
}

function decodeCharacters(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decodeMixed(bytes);
  }
}

/** DOS and CP/M tools end a file with Ctrl-Z and may pad it with more of them, or with zeros. */
function withoutPadding(text: string): string {
  let end = text.length;
  for (let index = end - 1; index >= 0; index--) {
    if (text[index] === '\x1a' || text[index] === '\0') end = index;
    else if (text[index] > ' ') break;
  }
  return text.slice(0, end);
}

/** Line ends become `\n`; byte-order marks go, also those left inside by joining files. */
export function normalizeText(text: string): string {
  return withoutPadding(text)
    .replace(/\r\r\n|\r\n?/g, '\n')
    .replaceAll('\uFEFF', '');
}

/** The text of a file saved as UTF-8, UTF-16 or Windows-1252. Every reader of text starts here. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const foreign = NOT_TEXT.find(([signature]) => startsWith(bytes, signature));
  if (foreign) throw new InputError(`This file ${foreign[1]}`, { file });
  const text = normalizeText(decodeCharacters(bytes));
  const zero = text.indexOf('\0');
  if (zero >= 0) {
    const line = text.slice(0, zero).split('\n').length;
    throw new InputError('This file holds binary data, where text is expected.', { file, line });
  }
  return text;
}
