import { InputError } from '../../base/input-error.ts';
import type { Segment } from '../firmware.ts';
import { ByteReader } from './byte-reader.ts';

const MAGIC = [0x7f, 0x45, 0x4c, 0x46];
const MACHINES: Record<number, string> = {
  3: 'x86',
  4: 'ColdFire or 68000',
  20: 'PowerPC',
  40: 'ARM',
  52: 'ColdFire',
  53: 'HC12 or S12',
  62: 'x86-64',
  70: 'HC11',
  71: 'HC08',
  72: 'HC05',
  83: 'AVR',
  94: 'Xtensa',
  105: 'MSP430',
  132: 'RS08',
  183: 'ARM64',
  186: 'STM8',
  243: 'RISC-V',
};
const TYPE_OBJECT = 1;
const SEGMENT_LOAD = 1;
const SEGMENT_EXECUTABLE = 1;
const SECTION_EXECUTABLE = 4;
const SECTION_NO_BITS = 8;
const HC08_FIRST_FLASH = 0x8000;
const MOST_LOADED_BYTES = 2 ** 24;

/** avr-gcc gives data memory the addresses from here on. EEPROM and fuses follow it. */
export const AVR_DATA = 0x800000;

/** Whether only a plugin's controller can run it. An image that names no processor may be for any. */
export const isForeign = (processor: string | undefined): boolean =>
  processor !== undefined && processor !== 'HC08' && processor !== 'AVR';

export interface Section {
  name: string;
  address: number;
  size: number;
  executable: boolean;
  /** The place of a related section: a symbol table's names. */
  link: number;
  open(): ByteReader;
}

export interface ElfFile {
  /** As in Firmware. */
  processor: string;
  byteOrder: 'big' | 'little';
  /** What a programmer would put into FLASH. */
  segments(): Segment[];
  sections(): Section[];
}

export function isElf(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, index) => bytes[index] === byte);
}

interface Table {
  offset: number;
  entrySize: number;
  count: number;
}

/** Each entry's first `words` 32-bit fields. */
function readTable(reader: ByteReader, { offset, entrySize, count }: Table, words: number): number[][] {
  if (count > 0 && entrySize < 4 * words) throw reader.damaged('has a damaged header');
  return Array.from({ length: count }, (_, index) => {
    const entry = reader.at(offset + index * entrySize);
    return Array.from({ length: words }, () => entry.unsigned(4));
  });
}

function readSegments(reader: ByteReader, table: Table, processor: string): Segment[] {
  const segments: Segment[] = [];
  let total = 0;
  for (const [type, offset, virtual, physical, size, , flags] of readTable(reader, table, 7)) {
    if (type !== SEGMENT_LOAD || size === 0) continue;
    const bytes = reader.at(offset).bytes(size);
    total += size;
    if (total > MOST_LOADED_BYTES)
      throw reader.damaged('loads more than 16 MiB, far more than any FLASH holds');
    if (processor !== 'HC08') {
      if (processor !== 'AVR' || physical < AVR_DATA) segments.push({ address: physical, bytes });
      continue;
    }
    // SDCC writes RAM areas as zeros. Loading them would hide that its start-up code clears nothing.
    const isRam =
      virtual < HC08_FIRST_FLASH && !(flags & SEGMENT_EXECUTABLE) && bytes.every((byte) => byte === 0);
    // CodeWarrior leaves the physical address at zero.
    if (!isRam) segments.push({ address: physical || virtual, bytes });
  }
  return segments;
}

function readSections(reader: ByteReader, table: Table, namesIndex: number, little: boolean): Section[] {
  const entries = readTable(reader, table, 7);
  if (entries.length === 0) return [];
  if (namesIndex >= entries.length) throw reader.damaged('has no section names');
  const namesOffset = entries[namesIndex][4];
  return entries.map(([nameOffset, type, flags, address, offset, size, link]) => {
    const name = reader.at(namesOffset + nameOffset).string();
    const open = (): ByteReader =>
      new ByteReader(reader.at(offset).bytes(type === SECTION_NO_BITS ? 0 : size), little, name);
    return { name, address, size, executable: (flags & SECTION_EXECUTABLE) !== 0, link, open };
  });
}

/** Errors here and from the two functions are clauses, such as "the file is cut short". */
export function openElf(bytes: Uint8Array): ElfFile {
  const little = bytes[5] === 1;
  // A plain view, since the methods of Node's Buffer are slower.
  const view = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  const reader = new ByteReader(view, little, 'the file', 16);
  const [type, machine] = [reader.unsigned(2), reader.unsigned(2)];
  const processor = MACHINES[machine] ?? `processor number ${machine}`;
  if (bytes[4] !== 1) throw new InputError(`it was built for ${processor}, and is not a 32-bit ELF`);
  if (type === TYPE_OBJECT) throw new InputError("it is an object file. Give the linker's output");
  reader.skip(8);
  const [segmentsOffset, sectionsOffset] = [reader.unsigned(4), reader.unsigned(4)];
  reader.skip(6);
  const segments = { offset: segmentsOffset, entrySize: reader.unsigned(2), count: reader.unsigned(2) };
  const sections = { offset: sectionsOffset, entrySize: reader.unsigned(2), count: reader.unsigned(2) };
  const namesIndex = reader.unsigned(2);
  return {
    processor,
    byteOrder: little ? 'little' : 'big',
    segments: () => readSegments(reader, segments, processor),
    sections: () => readSections(reader, sections, namesIndex, little),
  };
}
