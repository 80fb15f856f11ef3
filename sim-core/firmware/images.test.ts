import { describe, expect, it } from 'vitest';
import { loadFirmware } from './load-firmware.ts';
import { writeSRecords } from './srecord.ts';
import { fixture, textFile, textOf } from './testing/samples.ts';
import { findScalar } from './variables.ts';

const load = (text: string, file = 'a.s19') => loadFirmware([textFile(file, text)]);
const bytesOf = (text: string) => load(text).segments.map(({ address, bytes }) => [address, ...bytes]);
const records = (address: number, ...bytes: number[]) =>
  writeSRecords([{ address, bytes: Uint8Array.from(bytes) }]);

describe('images', () => {
  it('loads the same bytes from S-records, Intel HEX and ELF, and no RAM from the ELF', () => {
    const [s19, ihx, elf] = ['sdcc.s19', 'sdcc.ihx', 'sdcc.elf'].map((file) => loadFirmware([fixture(file)]));
    expect(s19.segments.map(({ address }) => address)).toEqual([0x8000, 0xfffe]);
    for (const other of [ihx, elf]) expect([other.segments, other.hash]).toEqual([s19.segments, s19.hash]);
    expect([s19, ihx, elf].flatMap(({ warnings }) => warnings)).toEqual([]);
  });

  it('takes S1, S2 and S3 records in any order', () => {
    const text = 'S306000080020374\nS9030000FC\nS1048000017A\nS5030003F9\nS2050080010277\n';
    expect(bytesOf(text)).toEqual([[0x8000, 1, 2, 3]]);
  });

  it('adds the extended addresses of Intel HEX', () => {
    const text =
      ':020000020800F4\n:01000100AA54\n:020000040001F9\n:01000200BB42\n:040000050000800077\n:00000001FF';
    expect(bytesOf(text)).toEqual([
      [0x8001, 0xaa],
      [0x10002, 0xbb],
    ]);
  });

  it('gives another hash for another byte or address', () => {
    const hashes = [records(0x8000, 1), records(0x8000, 2), records(0x8001, 1)].map(
      (text) => load(text).hash,
    );
    expect(new Set(hashes).size).toBe(3);
  });

  it.each([0x8000, 0x123456, 0x12345678])('reads back what it writes at %i', (address) => {
    const bytes = Array.from({ length: 100 }, (_, index) => (7 * index) & 0xff);
    expect(bytesOf(records(address, ...bytes))).toEqual([[address, ...bytes]]);
  });

  it('joins a bootloader and an application, which may repeat a byte', () => {
    const images = [textFile('boot.s19', records(0xfc00, 1, 2)), textFile('app.s19', records(0xfbff, 9, 1))];
    expect(loadFirmware(images).segments).toEqual([{ address: 0xfbff, bytes: Uint8Array.of(9, 1, 2) }]);
  });

  it("lets one image's $FF padding give way to another's code, but not to its own", () => {
    const [padded, code] = [records(0x8000, 1, 0xff, 0xff), records(0x8001, 2, 0xff, 4)];
    for (const texts of [
      [padded, code],
      [code, padded],
    ]) {
      const { segments } = loadFirmware(texts.map((text, index) => textFile(`${index}.s19`, text)));
      expect([...segments[0].bytes]).toEqual([1, 2, 0xff, 4]);
    }
    expect(() => load(padded + code)).toThrow('$8001 is given as $02 here, and as $FF in a.s19:2');
  });

  it('names both places where images disagree', () => {
    const images = [
      textFile('boot.s19', records(0xfffe, 0xfc, 0)),
      textFile('app.s19', records(0xfffe, 0x80, 0)),
    ];
    expect(() => loadFirmware(images)).toThrow(
      'app.s19:2: $FFFE is given as $80 here, and as $FC in boot.s19:2.',
    );
  });

  it('warns of a file that ends early', () => {
    expect(load('S1048000017A\n').warnings).toEqual([expect.stringMatching(/^a.s19: .*may be incomplete/)]);
  });

  it("keeps an AVR's FLASH, with the initial values that are stored there", () => {
    const { segments, byteOrder } = loadFirmware([fixture('avr-dwarf2.elf')]);
    expect([segments.length, segments[0].address, byteOrder]).toEqual([1, 0, 'little']);
    expect(Buffer.from(segments[0].bytes).includes(Buffer.of(0xef, 0xcd, 0xab, 0x89))).toBe(true);
  });
});

describe.each(['sdcc.s19', 'sdcc.ihx'])('%s as people save it', (file) => {
  const text = textOf(fixture(file));
  it.each<[string, string | Buffer]>([
    ['a byte-order mark', `\uFEFF${text}`],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR alone', text.replaceAll('\n', '\r')],
    ['spaces and blank lines', text.replaceAll('\n', ' \t\n\n ')],
    ['a DOS end-of-file byte', `${text}\x1a`],
    ['lower case', text.toLowerCase()],
    ['a comment', `; version 1.2\n${text}`],
    ['two copies joined', text + text],
  ])('%s', (_, saved) => {
    const firmware = loadFirmware([{ file: 'DRIVE.TXT', bytes: Buffer.from(saved) }]);
    expect([firmware.hash, firmware.warnings]).toEqual([load(text).hash, []]);
  });
});

describe("another processor's ELF", () => {
  it('loads where the linker was told to put it', () => {
    const { processor, byteOrder, segments } = loadFirmware([fixture('riscv.elf')]);
    expect([processor, byteOrder, segments[0].address]).toEqual(['RISC-V', 'little', 0x8000_0000]);
  });

  it('is named as such where a variable is missed', () => {
    expect(() => findScalar(loadFirmware([fixture('riscv.elf')]), 'setpoint')).toThrow('built for RISC-V');
  });

  it('has each Thumb function once, at its even address', () => {
    const { functions } = loadFirmware([fixture('thumb.elf')]);
    expect(functions.map(({ name, start }) => `${name} ${start % 2}`)).toEqual([
      'tick 0',
      'main 0',
      'other_count 0',
    ]);
  });

  it('gives symbols to its own code only', () => {
    const own = loadFirmware([fixture('thumb.hex')], [fixture('thumb.elf')]);
    expect([own.processor, own.variables.length > 0, own.warnings]).toEqual(['ARM', true, []]);
    const other = loadFirmware([fixture('sdcc.s19')], [fixture('thumb.elf')]);
    expect([other.processor, other.byteOrder, other.variables]).toEqual([undefined, 'big', []]);
    expect(other.warnings).toEqual([expect.stringMatching(/^thumb.elf: .*built for ARM.*runs without it/)]);
  });
});

describe('bad images', () => {
  it.each([
    ['S1048000017A\nS1048001017B', /^a.s19:2: Wrong checksum: it is \$7B, and the record's bytes give \$79/],
    ['S10480000G7A', /^a.s19:1:10: "G" is not a hex digit/],
    ['S10680000102', /^a.s19:1: This record is cut short/],
    ['S1048000017', /^a.s19:1: .*middle of a byte/],
    ['S1048000017A00', /^a.s19:1: This record is too long/],
    ['S1048000017A\nhello', /^a.s19:2: This line is not an S-record/],
    [':01000000AA56', /^a.s19:1: Wrong checksum/],
    [':00000006FA', /^a.s19:1: Intel HEX has no record type 06/],
    ['S9030000FC', /holds no code or data/],
    ['\n', /empty/],
    ['void main(void) {}', /is not a firmware image/],
    [textOf(fixture('sdcc.map')), /holds only symbols/],
  ])('refuses %#', (text, message) => expect(() => load(text)).toThrow(message));

  it('refuses a file far larger than any FLASH', () => {
    expect(() => load('S1048000017A\n'.repeat(700_000))).toThrow('the limit for firmware is 8 MiB');
  });

  it('refuses a raw binary', () => expect(() => load('\x45\x03\x60', 'DRIVE.BIN')).toThrow(/raw binary/));

  it('refuses an ELF of 64 bits', () => {
    const { file, bytes } = fixture('riscv.elf');
    expect(() => loadFirmware([{ file, bytes: bytes.with(4, 2) }])).toThrow(/^riscv.elf: .*RISC-V.*32-bit/);
  });

  it('refuses images for two processors', () => {
    expect(() => loadFirmware([fixture('sdcc.elf'), fixture('riscv.elf')])).toThrow(
      'riscv.elf: This image was built for RISC-V, and sdcc.elf for HC08.',
    );
  });

  it('refuses an ELF that is half written', () => {
    const { file, bytes } = fixture('sdcc.elf');
    expect(() => loadFirmware([{ file, bytes: bytes.subarray(0, 3000) }])).toThrow(/^sdcc.elf: .*cut short/);
  });
});
