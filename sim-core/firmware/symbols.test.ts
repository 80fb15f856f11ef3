import { describe, expect, it } from 'vitest';
import { openElf } from './elf/elf-file.ts';
import { doubtfulSigns } from './doubtful-signs.ts';
import type { Firmware } from './firmware.ts';
import { loadFirmware } from './load-firmware.ts';
import { describeAddress, functionAt, lineAt } from './source-lines.ts';
import { CODE, CODEWARRIOR_MAP, codeWarriorImage } from './testing/codewarrior.ts';
import { fixture, memoryOf, textFile, textOf } from './testing/samples.ts';
import { findScalar, listScalars, parseScalarValue, readScalar } from './variables.ts';

/** As fixtures/types.c and other.c initialise them. */
const VALUES = {
  'motor.poles': 8,
  'motor.gains[1]': -200,
  'motor.gains[2]': 300,
  'motor.flags.ready': 1,
  'motor.flags.level': 9,
  'motor.flags.wide': 1234,
  'motor.raw.word': 0x1234,
  'motor.next': 0,
  small: -5,
  big: 0x89abcdef,
  huge: -3,
  ratio: 1.5,
  enabled: 1,
  letter: 200,
  mode: 2,
  'table[0][2]': 3,
  'table[1][0]': 4,
  limit: -1000,
  a_name_that_is_longer_than_thirty_two_characters: 77,
  'types.count': 11,
  'other.count': -22,
};

/** The initial values begin with `motor`: 8 poles, then a gain of 100. */
function startedMemory(firmware: Firmware) {
  const [{ address, bytes }] = firmware.segments;
  const start = Buffer.from(bytes).indexOf(
    firmware.byteOrder === 'big' ? Buffer.of(8, 0, 100) : Buffer.of(8, 100, 0),
  );
  const to = findScalar(firmware, 'motor.poles').address;
  return memoryOf(
    firmware,
    start < 0 ? undefined : { from: address + start, to, size: bytes.length - start },
  );
}

const read = (firmware: Firmware, name: string) =>
  readScalar(findScalar(firmware, name), startedMemory(firmware));
const sdccElf = loadFirmware([fixture('sdcc.elf')]);
const sdccCdb = loadFirmware([fixture('sdcc.s19')], [fixture('sdcc.cdb')]);
const avr = loadFirmware([fixture('avr-dwarf2.elf')]);

describe.each([
  ["SDCC's ELF", sdccElf],
  ["SDCC's .cdb", sdccCdb],
  ["SDCC's ELF beside Intel HEX", loadFirmware([fixture('sdcc.ihx')], [fixture('sdcc.elf')])],
  ["avr-gcc's DWARF 2", avr],
  ["avr-gcc's DWARF 4", loadFirmware([fixture('avr-dwarf4.elf')])],
  ["gcc's DWARF 5", loadFirmware([fixture('x86-dwarf5.elf')])],
  ["RISC-V's gcc, above 2 GiB", loadFirmware([fixture('riscv.elf')])],
  ["ARM's gcc, in Thumb code", loadFirmware([fixture('thumb.elf')])],
])('%s', (_, firmware) => {
  it('gives every variable its value from the source', () => {
    expect(Object.fromEntries(Object.keys(VALUES).map((name) => [name, read(firmware, name)]))).toEqual(
      VALUES,
    );
    expect(firmware.warnings).toEqual([]);
  });

  it("finds a function's static with and without its scope", () => {
    expect(findScalar(firmware, 'tick.calls').type).toMatchObject({ encoding: 'unsigned', size: 2 });
    expect(findScalar(firmware, 'calls').address).toBe(findScalar(firmware, 'tick.calls').address);
  });

  it('lists every number under a name that finds it, and nothing that the compiler made up', () => {
    const scalars = listScalars(firmware);
    expect(scalars).toHaveLength(32);
    for (const scalar of scalars) expect(findScalar(firmware, scalar.name)).toEqual(scalar);
  });

  it("gives each byte of a function one of that function's lines", () => {
    for (const [name, file, first, last] of [
      ['tick', 'types.c', 41, 45],
      ['other_count', 'other.c', 6, 9],
    ] as const) {
      const { start, end } = firmware.functions.find((symbol) => symbol.name === name)!;
      const lines = Array.from({ length: end - start }, (_, offset) => lineAt(firmware, start + offset)!);
      expect(lines.every((line) => line.file === file && line.line >= first && line.line <= last)).toBe(true);
      expect(describeAddress(firmware, end - 1)).toBe(`${file}:${last}`);
      expect(functionAt(firmware, end - 1)?.name).toBe(name);
    }
  });
});

describe('what only some formats tell', () => {
  it('takes the sign of a bit field from a .cdb or from gcc', () => {
    const both = loadFirmware([fixture('sdcc.elf')], [fixture('sdcc.cdb')]);
    expect([sdccCdb, avr, both].map((firmware) => read(firmware, 'motor.flags.trim'))).toEqual([-2, -2, -2]);
  });

  it('takes enumerators from gcc, whose RAM is at $800000', () => {
    const mode = findScalar(avr, 'mode');
    expect(parseScalarValue(mode, 'RUNNING')).toBe(1);
    expect(mode.address >> 16).toBe(0x80);
  });

  it('finds the static of a function that gcc has inlined', () => {
    const inlined = loadFirmware([fixture('avr-inlined.elf')]);
    expect(inlined.functions.map(({ name }) => name)).not.toContain('tick');
    expect(findScalar(inlined, 'tick.calls').type).toEqual(findScalar(avr, 'tick.calls').type);
  });

  it('finds the same lines in a .cdb as in DWARF', () => expect(sdccCdb.lines).toEqual(sdccElf.lines));
});

describe("the signs that SDCC's DWARF confuses", () => {
  const firmware = loadFirmware([fixture('signs.elf')]);

  it('are put right', () => {
    const signed = listScalars(firmware).filter(({ type }) => type.encoding === 'signed');
    expect(signed.map(({ name }) => name)).toEqual(['trim', 'position', 'speed']);
  });

  it('are doubted where that is a guess, or nothing shows that they are wrong, unless they are declared', () => {
    const uses = ['fw.trim', 'max(fw.speed - fw.period) < fw.ticks', 'fw.speed', 'fw.missing', 'fw.lowest'];
    const doubted = (image: typeof firmware) => doubtfulSigns(image, uses).map(({ name }) => name);
    expect(doubted(firmware)).toEqual(['speed', 'lowest']);
    const type = { kind: 'scalar', encoding: 'signed', size: 2 } as const;
    expect(doubted(loadFirmware([fixture('signs.elf')], [], [{ name: 'speed', type }]))).toEqual(['lowest']);
  });

  it('are told by the parameters, which come first', () => {
    const scalars = listScalars(loadFirmware([fixture('signatures.elf')]));
    const types = Object.fromEntries(scalars.map(({ name, type }) => [name, [type.encoding, type.assumed]]));
    expect(types).toMatchObject({
      received: ['unsigned', undefined],
      trim: ['signed', undefined],
      ticks: ['unsigned', undefined],
      position: ['signed', undefined],
    });
  });

  it('can then be set in either range', () => {
    const speed = findScalar(firmware, 'speed');
    expect([-2000, 50_000].map((value) => parseScalarValue(speed, value))).toEqual([-2000, 50_000]);
  });
});

describe("SDCC's .map", () => {
  const firmware = loadFirmware([fixture('sdcc.s19')], [fixture('sdcc.map')]);

  it('gives the addresses and sizes of the ELF, and says that the types are assumed', () => {
    for (const name of ['small', 'limit', 'types.count', 'other.count', 'tick.calls']) {
      const { address, type } = findScalar(sdccElf, name);
      expect(findScalar(firmware, name)).toMatchObject({
        address,
        type: { size: type.size, assumed: 'type' },
      });
    }
    expect(firmware.warnings).toEqual([
      expect.stringMatching(/^sdcc.map: The symbols give no type for limit/),
    ]);
  });

  it('does not guess between a float and a long, or at the members of a struct', () => {
    expect(() => findScalar(firmware, 'ratio')).toThrow(
      /"ratio" is at \$011F, but the symbols do not give its type/,
    );
    expect(() => findScalar(firmware, 'placed')).toThrow(/"placed" is at \$0200/);
    expect(() => findScalar(firmware, 'motor.poles')).toThrow(/no type for "motor"/);
  });

  it('names an address by its function', () => {
    const { start } = sdccElf.functions.find(({ name }) => name === 'main')!;
    expect([start, start + 3, 0x9000].map((at) => describeAddress(firmware, at))).toEqual([
      'main',
      'main+3',
      undefined,
    ]);
  });
});

describe("an assembly program's global labels", () => {
  const places = ({ variables }: Firmware) =>
    Object.fromEntries(variables.map(({ name, address, type }) => [name, [address, type?.size]]));

  it('are variables, with sizes from a map', () => {
    const firmware = loadFirmware([fixture('assembly.elf')], [fixture('assembly.map')]);
    expect(places(firmware)).toEqual({
      duty: [0x80, 2],
      ticks: [0x82, 1],
      main: [0x8000, undefined],
      gain: [0x8005, 1],
    });
    // Its `main` may come before the code that fills RAM.
    expect(firmware.functions).toEqual([]);
  });

  it('have their addresses in an ELF', () => {
    expect(places(loadFirmware([fixture('assembly.elf')]))).toMatchObject({
      duty: [0x80, undefined],
      gain: [0x8005, 1],
    });
  });
});

describe("CodeWarrior's .abs", () => {
  const firmware = loadFirmware([codeWarriorImage()]);
  const memory = {
    peek: (address: number) =>
      [0xff, 0x38, 0x82, 0x41, 0xff, 0xff, 1, 2, 3, 4, 5, 6, 7, 0xff, 0xfe][address - 0x100],
  };

  it('loads at the virtual addresses', () => {
    expect(firmware.segments.map(({ address, bytes }) => [address, ...bytes])).toEqual([
      [0x8000, ...CODE],
      [0xfffe, 0x80, 6],
    ]);
    expect(firmware.warnings).toEqual([]);
  });

  it('reads every variable, and none that the linker removed', () => {
    expect(
      Object.fromEntries(listScalars(firmware).map((scalar) => [scalar.name, readScalar(scalar, memory)])),
    ).toEqual({
      Speed: -200,
      'Status.Word': 0x8241,
      'Status.Bits.On': 1,
      'Status.Bits.Gear': 0b1001,
      'Status.Bits.Hot': 1,
      direction: -1,
      ...Object.fromEntries([0, 1, 2, 3, 4, 5].map((i) => [`grid[${Math.floor(i / 3)}][${i % 3}]`, i + 1])),
      'main.passes': 7,
      offset: -2,
    });
    expect(parseScalarValue(findScalar(firmware, 'speed.direction'), 'BACK')).toBe(-1);
  });

  it('tells a port at address 0 from a variable that was removed', () => {
    expect(findScalar(firmware, '_PTA.Bits.Gear').address).toBeLessThan(2);
    expect(firmware.variables.filter(({ address }) => address === 0).map(({ name }) => name)).toEqual([
      '_PTA',
    ]);
  });

  it('has the functions and lines that were linked', () => {
    expect(firmware.functions.map(({ name }) => name)).toEqual(['main', '_Startup']);
    const file = 'C:/Projects/Fan drive/Sources/speed.c';
    expect(firmware.lines).toEqual([
      { address: 0x8000, end: 0x8002, file, line: 20 },
      { address: 0x8002, end: 0x8004, file, line: 21 },
    ]);
    expect(describeAddress(firmware, 0x8003)).toBe('speed.c:21');
  });
});

describe("CodeWarrior's .map", () => {
  const firmware = loadFirmware([fixture('sdcc.s19')], [textFile('Project.map', CODEWARRIOR_MAP)]);

  it('gives addresses and sizes by module', () => {
    expect(listScalars(firmware).map(({ name, address, type }) => [name, address, type.size])).toEqual([
      ['Speed', 0x100, 2],
      ['speed.passes', 0x10c, 1],
      ['filter.passes', 0x124, 2],
    ]);
    expect(firmware.functions).toEqual([{ name: 'main', start: 0x8000, end: 0x8004 }]);
    expect(() => findScalar(firmware, 'total')).toThrow(/do not give its type/);
    expect(firmware.warnings).toEqual([
      expect.stringContaining('no type for Speed, speed.passes, filter.passes.'),
    ]);
  });
});

describe('symbol files as people save them', () => {
  it.each([fixture('sdcc.cdb'), fixture('sdcc.map'), textFile('Project.map', CODEWARRIOR_MAP)])(
    '$file',
    (clean) => {
      const bytes = Buffer.from(`\uFEFF${textOf(clean).replaceAll('\n', '  \r\n')}\x1a`, 'utf16le');
      const [first, second] = [clean, { ...clean, bytes }].map((file) =>
        loadFirmware([fixture('sdcc.s19')], [file]),
      );
      expect(second).toEqual(first);
    },
  );
});

describe('damaged debug data', () => {
  function damaged(section: string): Firmware {
    const image = fixture('sdcc.elf');
    const { size, open } = openElf(image.bytes)
      .sections()
      .find(({ name }) => name === section)!;
    open().bytes(size).fill(0xee, 20);
    return loadFirmware([image]);
  }

  it.each(['.debug_info', '.debug_abbrev'])(
    'in %s costs the types, and leaves code, lines and addresses',
    (section) => {
      const firmware = damaged(section);
      expect([firmware.hash, firmware.lines]).toEqual([sdccElf.hash, sdccElf.lines]);
      expect(firmware.warnings[0]).toMatch(
        /^sdcc.elf: Its debug data is damaged: .* without its variable types/,
      );
      expect(findScalar(firmware, 'limit').address).toBe(findScalar(sdccElf, 'limit').address);
      expect(firmware.functions).toEqual(sdccElf.functions.filter(({ name }) => name !== 'tick'));
    },
  );

  it('in .debug_line costs only the lines', () => {
    const firmware = damaged('.debug_line');
    expect([firmware.variables, firmware.lines]).toEqual([sdccElf.variables, []]);
    expect(firmware.warnings).toEqual([expect.stringContaining('without its source lines')]);
  });

  it('in a symbol file costs that file', () => {
    const firmware = loadFirmware([fixture('sdcc.s19')], [textFile('Project.map', 'Not linked yet.')]);
    expect(firmware.warnings).toEqual([expect.stringMatching(/^Project.map: No symbols were found/)]);
  });

  it('warns of symbols from another build', () => {
    const firmware = loadFirmware([fixture('sdcc.s19')], [codeWarriorImage()]);
    expect(firmware.warnings).toEqual([expect.stringMatching(/^Project.abs: Its code differs .* at \$8000/)]);
  });
});
