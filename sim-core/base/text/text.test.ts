import { describe, expect, it } from 'vitest';
import { decodeText } from './decode.ts';
import { Numbers } from './numbers.ts';
import { normalizePath, pathBeside, stemOf, withEnding } from './paths.ts';
import { forEachRow, readTable } from './table.ts';

describe('text', () => {
  it.each<[string, number[], string]>([
    ['UTF-8', [0xc2, 0xb5, 0x48], 'µH'],
    ['Windows-1252', [0xb5, 0x48, 0x80, 0x96], 'µH€–'],
    ['a mixture of the two', [0xef, 0xbb, 0xbf, 0xb5, 0x20, 0xce, 0xa9, 0xe9], 'µ Ωé'],
    ['UTF-16', [0xfe, 0xff, 0x03, 0xa9], 'Ω'],
    ['every line end', [97, 13, 10, 98, 13, 99, 13, 13, 10], 'a\nb\nc\n'],
    ['padding after the end', [97, 10, 0x1a, 0x1a, 0, 0], 'a\n'],
  ])('is decoded from %s', (_, bytes, text) => {
    expect(decodeText(Uint8Array.from(bytes), 'f')).toBe(text);
  });

  it('names the line at which binary data begins', () => {
    expect(() => decodeText(Buffer.from('abc\ndef\0ghi'), 'f')).toThrow('f:2: This file holds binary data');
  });
});

describe('a table without time', () => {
  it.each(['i [mA],torque [mNm]\n500,12.5\n-250,-6', 'Motor 7\n\ni;torque\nA;Nm\n0,5;0,0125\n-0,25;-0,006'])(
    'is read from %j',
    (csv) => {
      const table = readTable(Buffer.from(csv), 'f', '');
      const numbers = new Numbers(table);
      const readers = [numbers.quantity(0, 'current'), numbers.quantity(1, 'torque')];
      const values: number[] = [];
      forEachRow(table, (cells) => values.push(...readers.map((read) => read(cells))));
      expect(values).toEqual([0.5, 0.0125, -0.25, -0.006]);
    },
  );
});

describe('a path', () => {
  it.each([
    ['a/s.yaml', '..\\b\\x.elf', 'b/x.elf'],
    ['s.yaml', '../../x.elf', '../../x.elf'],
    ['C:\\work\\s.yaml', './x y.elf', 'C:/work/x y.elf'],
    ['a/s.yaml', 'D:\\x.elf', 'D:/x.elf'],
    ['\\\\host\\share\\s.yaml', 'x.elf', '//host/share/x.elf'],
  ])('in %s, %s leads to %s', (file, path, expected) => {
    expect(pathBeside(file, path)).toBe(expected);
  });

  it('has a stem and an ending', () => {
    expect([stemOf('a.b\\c.d.S19'), withEnding('a.b/c', 'x.map'), normalizePath('a/..')]).toEqual([
      'c.d',
      'a.b/c.map',
      '.',
    ]);
  });
});
