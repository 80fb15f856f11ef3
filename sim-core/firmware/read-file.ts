import { InputError, orError } from '../base/input-error.ts';
import { decodeText } from '../base/text/decode.ts';
import { describeBytes } from '../base/text/limits.ts';
import { isElf, isForeign, openElf } from './elf/elf-file.ts';
import { readElfSymbols } from './elf/elf-symbols.ts';
import type { Segment } from './firmware.ts';
import { recordLines, type Chunk } from './hex-record.ts';
import { readIntelHex } from './intel-hex.ts';
import { isSameCode } from './segments.ts';
import { readSRecords } from './srecord.ts';
import { isCdb, readCdb } from './symbols/cdb.ts';
import { isCodeWarriorMap, readCodeWarriorMap } from './symbols/codewarrior-map.ts';
import { isSdccMap, readSdccMap } from './symbols/sdcc-map.ts';
import { noSymbols, type Symbols } from './symbols/symbols.ts';

// A file's format is told by its contents, never by its ending.

export interface FirmwareFile {
  file: string;
  bytes: Uint8Array;
}

type Contents = { chunks: Chunk[]; symbols: Symbols };
type Warn = (message: string) => void;

/** A full MR32 takes under 0.1 MiB as S-records, and well under 1 MiB with its debug data. */
const LARGEST_FILE = 8 * 2 ** 20;
const IMAGE_FORMATS = 'Give S-records (.s19), Intel HEX (.hex, .ihx) or ELF (.elf, .abs).';
const SYMBOL_READERS = [
  { recognises: isCodeWarriorMap, read: readCodeWarriorMap },
  { recognises: isSdccMap, read: readSdccMap },
  { recognises: isCdb, read: readCdb },
];

function checkSize({ file, bytes }: FirmwareFile): void {
  if (bytes.length <= LARGEST_FILE) return;
  const sizes = `${describeBytes(bytes.length)}, and the limit for firmware is ${describeBytes(LARGEST_FILE)}`;
  throw new InputError(`This file has ${sizes}.`, { file });
}

function readElf({ file, bytes }: FirmwareFile, warn: Warn): Contents {
  try {
    const elf = openElf(bytes);
    const chunks = elf.segments().map((segment) => ({ ...segment, place: { file } }));
    const lost = (what: string, cause: string): void =>
      warn(`${file}: Its debug data is damaged: ${cause}. The firmware runs without its ${what}.`);
    return { chunks, symbols: readElfSymbols(elf, lost) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`This ELF image cannot be loaded: ${error.reason}.`, { file });
  }
}

function readRecords({ file, bytes }: FirmwareFile, warn: Warn): Chunk[] {
  if (/\.(bin|rom)$/i.test(file) && !/^[Ss:]/.test(String.fromCharCode(bytes[0]))) {
    throw new InputError(`A raw binary does not say at which address it belongs. ${IMAGE_FORMATS}`, { file });
  }
  const text = decodeText(bytes, file);
  const first = recordLines(text.slice(0, 0x10000), file).at(0);
  if (!first) throw new InputError('This file is empty.', { file });
  const read = /^S\d/i.test(first.record) ? readSRecords : first.record.startsWith(':') && readIntelHex;
  if (!read) {
    const isSymbols = SYMBOL_READERS.some(({ recognises }) => recognises(text));
    const cause = isSymbols
      ? 'holds only symbols, and belongs under firmware.symbols'
      : 'is not a firmware image';
    throw new InputError(`This file ${cause}. ${IMAGE_FORMATS}`, first.place);
  }
  const { chunks, ended } = read(text, file);
  if (!ended) warn(`${file}: There is no end record, so the image may be incomplete.`);
  return chunks;
}

export function readImage(image: FirmwareFile, warn: Warn): Contents {
  checkSize(image);
  const result = isElf(image.bytes)
    ? readElf(image, warn)
    : { chunks: readRecords(image, warn), symbols: noSymbols() };
  if (result.chunks.every(({ bytes }) => bytes.length === 0)) {
    throw new InputError('This image holds no code or data.', { file: image.file });
  }
  return result;
}

/** The maps that we read are text. Among the HC08's tools, P&E's assemblers write a binary one. */
function isBinaryMap({ file, bytes }: FirmwareFile): boolean {
  return /\.map$/i.test(file) && bytes.subarray(0, 4096).some((byte) => byte > 0 && byte < 8);
}

/** An ELF brings its code too. That of a foreign processor must be the code of `image`. */
export function readSymbols(source: FirmwareFile, image: readonly Segment[], warn: Warn): Contents {
  const { file, bytes } = source;
  checkSize(source);
  if (isElf(bytes)) {
    const elf = readElf(source, warn);
    const { processor } = elf.symbols;
    if (!isForeign(processor) || isSameCode(elf.chunks, image)) return elf;
    throw new InputError(`This ELF was built for ${processor}, and its code is not the image's.`, { file });
  }
  if (isBinaryMap(source)) {
    throw new InputError(
      'This looks like a P&E map, the binary file of CASM08 and WinIDE, which Dyno08 does not read. ' +
        'Declare variables under firmware.variables, with the addresses from the listing.',
      { file },
    );
  }
  const text = decodeText(bytes, file);
  const symbols = SYMBOL_READERS.find(({ recognises }) => recognises(text))?.read(text);
  if (symbols && symbols.variables.length + symbols.functions.length > 0) return { chunks: [], symbols };
  const formats = 'Give an ELF, the .cdb or .map of SDCC, or the .map of CodeWarrior.';
  throw new InputError(`No symbols were found in this file. ${formats}`, { file });
}

/** A file that cannot be understood costs its symbols, not the run. */
export function readSymbolFile(source: FirmwareFile, image: readonly Segment[], warn: Warn): Contents {
  const contents = orError(() => readSymbols(source, image, warn));
  if (!(contents instanceof InputError)) return contents;
  warn(`${contents.message} The firmware runs without it.`);
  return { chunks: [], symbols: noSymbols() };
}
