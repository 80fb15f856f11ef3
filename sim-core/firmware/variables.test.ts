import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Declaration, ScalarType } from './firmware.ts';
import { loadFirmware } from './load-firmware.ts';
import { fixture } from './testing/samples.ts';
import {
  findScalar,
  listScalars,
  parseScalarValue,
  readScalar,
  scalarRange,
  scalarWrite,
} from './variables.ts';

const INT16: ScalarType = { kind: 'scalar', encoding: 'signed', size: 2 };
const declare = (declared: Declaration[], symbols = 'sdcc.cdb') =>
  loadFirmware([fixture('sdcc.s19')], [fixture(symbols)], declared);
const hc08 = declare([]);
const avr = loadFirmware([fixture('avr-dwarf2.elf')]);

describe('names', () => {
  it.each([
    ['smal', 'no variable "smal". Did you mean "small"?'],
    ['_small', 'Did you mean "small"?'],
    ['motr.gains[1]', 'Did you mean "motor"?'],
    ['motor.gain[1]', '"motor" has no member "gain". Did you mean "gains"?'],
    ['motor.gains[3]', 'has the elements 0 to 2, not 3'],
    ['motor.gains', 'such as motor.gains[0]'],
    ['motor.raw', 'Name one of its members: word, bytes'],
    ['small[0]', 'is not an array'],
    ['motor.gains[-1]', "is not a variable's name"],
    ['count', 'Write types.count or other.count'],
    ['main', 'is a function'],
  ])('explains %s', (name, message) => expect(() => findScalar(hc08, name)).toThrow(message));

  it('takes a name as a member first, and as a static of that file otherwise', () => {
    const statics = ['poles', 'spare'].map((name) => ({ name, scope: 'motor', address: 0x200, type: INT16 }));
    const firmware = { ...hc08, variables: [...statics, ...hc08.variables] };
    expect(findScalar(firmware, 'motor.poles')).toEqual(findScalar(hc08, 'motor.poles'));
    expect(['poles', 'motor.spare'].map((name) => findScalar(firmware, name).address)).toEqual([
      0x200, 0x200,
    ]);
  });

  it('says how to get symbols where there are none', () => {
    expect(() => findScalar(loadFirmware([fixture('sdcc.s19')]), 'kp')).toThrow(
      /has no symbols.*firmware.symbols/,
    );
  });
});

describe('writing', () => {
  it.each([
    [hc08, 'limit', -1000, { bytes: [0xfc, 0x18] }],
    [avr, 'limit', -1000, { bytes: [0x18, 0xfc] }],
    [hc08, 'ratio', 1.5, { bytes: [0x3f, 0xc0, 0, 0] }],
    [hc08, 'small', 2.6, { bytes: [3] }],
    [hc08, 'small', 1000, { bytes: [127] }],
    [hc08, 'motor.flags.trim', -2, { bytes: [0b1100], masks: [0b1110] }],
    [hc08, 'motor.flags.wide', 0x4d2, { bytes: [0xd2, 0x04], masks: [0xff, 0x07] }],
    [avr, 'motor.flags.wide', 0x4d2, { bytes: [0xd2, 0x04], masks: [0xff, 0x07] }],
  ])('stores case %#', (firmware, name, value, expected) => {
    const scalar = findScalar(firmware, name);
    expect(scalarWrite(scalar, value)).toEqual({ address: scalar.address, ...expected });
  });

  it('reads back any integer in range, whatever was in memory', () => {
    const scalars = [hc08, avr].flatMap(listScalars).filter(({ type }) => type.encoding !== 'float');
    fc.assert(
      fc.property(
        fc.constantFrom(...scalars),
        fc.double({ min: 0, max: 1, noNaN: true }),
        fc.nat(255),
        (scalar, share, old) => {
          const { min, max } = scalarRange(scalar);
          const value = Math.round(min * (1 - share) + max * share) + 0;
          const { address, bytes, masks } = scalarWrite(scalar, value);
          const peek = (at: number) => bytes[at - address] | (old & ~(masks?.[at - address] ?? 0xff));
          expect(readScalar(scalar, { peek })).toBe(value);
        },
      ),
      { seed: 1, numRuns: 1000 },
    );
  });
});

describe('values', () => {
  it.each([
    ['small', '-128', -128],
    ['letter', '$1F', 31],
    ['letter', '0x1f', 31],
    ['ratio', '0,25', 0.25],
    ['enabled', true, 1],
    ['enabled', 'false', 0],
    ['mode', 'FAULTED', 2],
  ])('takes %s = %s', (name, written, value) =>
    expect(parseScalarValue(findScalar(avr, name), written)).toBe(value),
  );

  it.each([
    ['small', 128, 'small holds -128 to 127, not 128.'],
    ['letter', -1, 'holds 0 to 255'],
    ['motor.flags.trim', 4, 'holds -4 to 3'],
    ['enabled', 2, 'holds 0 to 1'],
    ['small', 1.5, 'holds whole numbers'],
    ['limit', '200 rpm', 'Write 200, or declare its unit'],
    ['limit', '1,200', 'ambiguous'],
    ['mode', 'RUNING', 'Did you mean "RUNNING"?'],
  ])('refuses %s = %s', (name, written, message) => {
    expect(() => parseScalarValue(findScalar(avr, name), written)).toThrow(message);
  });
});

describe('declared variables', () => {
  it('turns a fixed-point value at an address into amperes', () => {
    const current = findScalar(
      declare([{ name: 'current', address: 0x80, type: INT16, scale: 8 / 32768, unit: 'A' }]),
      'current',
    );
    expect(readScalar(current, { peek: (address) => (address === 0x80 ? 0xc0 : 0) })).toBe(-4);
    expect(scalarWrite(current, parseScalarValue(current, '500 mA')).bytes).toEqual([0x08, 0]);
    expect(scalarWrite(current, parseScalarValue(current, 8)).bytes).toEqual([0x7f, 0xff]);
    expect(scalarRange(current)).toEqual({ min: -8, max: 8 - 1 / 4096, step: 1 / 4096 });
    expect(() => parseScalarValue(current, '9 A')).toThrow(/holds -8 to 7.99\d+ A/);
    expect(() => parseScalarValue(current, '1 V')).toThrow(/not a current/);
  });

  it('gives a symbol of a map its type, and no longer calls it assumed', () => {
    const firmware = declare([{ name: 'limit', type: INT16 }], 'sdcc.map');
    expect(findScalar(firmware, 'limit')).toEqual(findScalar(hc08, 'limit'));
    expect(firmware.warnings.join()).not.toContain('limit');
  });

  it('gives a static its type in the same way', () => {
    const firmware = declare([{ name: 'other.count', type: INT16 }], 'sdcc.map');
    expect(findScalar(firmware, 'other.count')).toEqual(findScalar(hc08, 'other.count'));
  });

  it('scales one member and leaves the others', () => {
    const firmware = declare([{ name: 'motor.gains[1]', scale: 0.5 }]);
    const scales = listScalars(firmware).filter(({ name }) => name.startsWith('motor.gains'));
    expect(scales.map(({ name, scale }) => [name, scale]).sort()).toEqual([
      ['motor.gains[0]', 1],
      ['motor.gains[1]', 0.5],
      ['motor.gains[2]', 1],
    ]);
  });

  it.each<[Declaration, string]>([
    [{ name: 'x', address: 0x80 }, 'needs a type'],
    [{ name: 'smal', type: INT16 }, 'Did you mean "small"?'],
    [{ name: 'small', type: INT16 }, 'this type needs 2 bytes'],
    [{ name: 'small', scale: 0 }, 'must not be zero'],
  ])('refuses declaration %# at its place', (declaration, message) => {
    const load = () => declare([{ ...declaration, place: { file: 'a.yaml', line: 7 } }]);
    expect(load).toThrow(message);
    expect(load).toThrow(/^a.yaml:7: /);
  });
});
