import { AT, FORM, TAG } from '../elf/dwarf-constants.ts';
import type { FirmwareFile } from '../read-file.ts';

// A made-up program in the forms that CodeWarrior for HC08 writes, with each of the quirks seen in its output.

type Bytes = number[];
const u16 = (value: number): Bytes => [(value >> 8) & 0xff, value & 0xff];
const u32 = (value: number): Bytes => [...u16(value >>> 16), ...u16(value)];
const text = (value: string): Bytes => [...new TextEncoder().encode(value), 0];
const sized = (body: Bytes): Bytes => [...u32(body.length), ...body];
const block = (body: Bytes): Bytes => [...u16(body.length), ...body];

/** A value that is a string refers to the entry with that `id`. */
type Attribute = [name: number, form: number, value: Bytes | string];
interface Entry {
  tag: number;
  id?: string;
  attributes: Attribute[];
  children?: Entry[];
}

const name = (value: string): Attribute => [AT.name, FORM.string, text(value)];
const number = (attribute: number, value: number): Attribute => [attribute, FORM.data1, [value]];
const type = (id: string): Attribute => [AT.type, FORM.ref4, id];
const at = (address: number): Attribute => [AT.location, FORM.block2, block([3, ...u32(address)])];
const external = number(AT.external, 1);

const base = (id: string, encoding: number, size: number): Entry => ({
  tag: TAG.base,
  id,
  attributes: [name(id), number(AT.encoding, encoding), number(AT.byteSize, size)],
});
const variable = (...attributes: Attribute[]): Entry => ({ tag: TAG.variable, attributes });
const member = (offset: number, ...attributes: Attribute[]): Entry => ({
  tag: TAG.member,
  attributes: [[AT.memberLocation, FORM.block2, block([0x23, offset])], ...attributes],
});
const bits = (fromTop: number, width: number): Attribute[] => [
  number(AT.bitOffset, fromTop),
  number(AT.bitSize, width),
];
const range = (last: number): Entry => ({ tag: TAG.subrange, attributes: [number(AT.upperBound, last)] });
const enumerator = (label: string, value: number): Entry => ({
  tag: TAG.enumerator,
  attributes: [name(label), [AT.constValue, FORM.signed, [value & 0x7f]]],
});
const routine = (label: string, start: number, end: number, children: Entry[] = []): Entry => ({
  tag: TAG.subprogram,
  attributes: [[AT.lowPc, FORM.address, u32(start)], [AT.highPc, FORM.address, u32(end)], name(label)],
  children,
});

const SOURCE = String.raw`C:\Projects\Fan drive\Sources\speed.c`;
const UNIT: Entry = {
  tag: 0x11,
  attributes: [name(SOURCE)],
  children: [
    routine('main', 0x8000, 0x8004, [variable(at(0x10c), name('passes'), type('byte'))]),
    routine('removed', 0, 0),
    variable(at(0x100), name('Speed'), external, type('q15')),
    variable(at(0x102), name('Status'), external, type('status')),
    variable(at(0x104), name('direction'), type('direction')),
    variable(at(0x106), name('grid'), external, type('grid')),
    variable(at(0), name('_PTA'), external, type('status')),
    variable(at(0), name('unused'), external, type('int')),
    variable(name('offset'), external, number(AT.declaration, 1), type('int')),
    base('byte', 8, 1),
    base('word', 7, 2),
    base('int', 5, 2),
    { tag: TAG.typedef, id: 'q15', attributes: [name('q15'), type('volatile')] },
    { tag: TAG.volatile, id: 'volatile', attributes: [type('int')] },
    {
      tag: TAG.array,
      id: 'grid',
      attributes: [type('byte'), number(AT.byteSize, 6)],
      children: [range(1), range(2)],
    },
    {
      tag: TAG.enumeration,
      id: 'direction',
      attributes: [number(AT.byteSize, 2)],
      children: [enumerator('BACK', -1), enumerator('AHEAD', 1)],
    },
    {
      tag: TAG.union,
      id: 'status',
      attributes: [number(AT.byteSize, 2)],
      children: [member(0, name('Word'), type('word')), member(0, name('Bits'), type('bits'))],
    },
    {
      // Bit fields have no size of their own, and padding has no name.
      tag: TAG.structure,
      id: 'bits',
      attributes: [number(AT.byteSize, 2)],
      children: [
        member(0, name('On'), ...bits(15, 1), type('word')),
        member(0, ...bits(10, 5), type('word')),
        member(0, name('Gear'), ...bits(6, 4), type('word')),
        member(0, name('Hot'), ...bits(0, 1), type('byte')),
      ],
    },
  ],
};

function debugInfo(): { info: Bytes; abbreviations: Bytes } {
  const offsets = new Map<string, number>();
  let [body, abbreviations]: Bytes[] = [[], []];
  let code = 0;
  const write = ({ tag, id, attributes, children }: Entry): void => {
    if (id) offsets.set(id, 4 + body.length);
    body.push(++code);
    abbreviations.push(
      code,
      tag,
      children ? 1 : 0,
      ...attributes.flatMap(([name, form]) => [name, form]),
      0,
      0,
    );
    for (const [, , value] of attributes)
      body.push(...(typeof value === 'string' ? u32(offsets.get(value) ?? 0) : value));
    if (!children) return;
    children.forEach(write);
    body.push(0);
  };
  // The first pass finds the offsets.
  for (let pass = 0; pass < 2; pass++) {
    [body, abbreviations, code] = [[...u16(2), ...u32(0), 4], [], 0];
    write(UNIT);
  }
  return { info: sized(body), abbreviations: [...abbreviations, 0] };
}

function debugLines(): Bytes {
  const header = [1, 1, 0, 4, 10, 0, 1, 1, 1, 1, 0, 0, 0, 1, 0, ...text(SOURCE), 0, 0, 0, 0];
  // Sets the address, column and line; two bytes of that line, two of the next, and the end.
  const sequence = (address: number, line: number): Bytes => [
    0,
    5,
    2,
    ...u32(address),
    5,
    6,
    3,
    line - 1,
    1,
    19,
    2,
    2,
    0,
    1,
    1,
  ];
  return sized([...u16(2), ...sized(header), ...sequence(0, 5), ...sequence(0x8000, 20)]);
}

function symbolTable(): { table: Bytes; names: Bytes } {
  const [table, names]: Bytes[] = [Array(16).fill(0), [0]];
  for (const [label, address, size, info] of [
    ['speed.c', 0, 0, 0x04],
    ['passes.1', 0x10c, 1, 0x01],
    ['STRING.Hello.2', 0x8004, 2, 0x01],
    ['_PTA', 0, 2, 0x11],
    ['_PTB', 1, 1, 0x11],
    ['offset', 0x10d, 2, 0x11],
    ['_Startup', 0x8006, 2, 0x12],
  ] as const) {
    table.push(...u32(names.length), ...u32(address), ...u32(size), info, 0, ...u16(1));
    names.push(...text(label));
  }
  return { table, names };
}

export const CODE = [0x9d, 0x9d, 0x20, 0xfc, 0x48, 0x00, 0x20, 0xf8];

export function codeWarriorImage(): FirmwareFile {
  const { info, abbreviations } = debugInfo();
  const { table, names } = symbolTable();
  const contents = Object.entries({
    '': [],
    '.text': CODE,
    '.vect': u16(0x8006),
    '.strtab': names,
    '.symtab': table,
    '.debug_info': info,
    '.debug_abbrev': abbreviations,
    '.debug_line': debugLines(),
  });
  contents.push(['.shstrtab', [...contents.flatMap(([label]) => text(label)), ...text('.shstrtab')]]);
  const HEADER = 52;
  const [data, sections]: Bytes[] = [[], []];
  let nameOffset = 0;
  for (const [label, bytes] of contents) {
    const link = label === '.symtab' ? 3 : 0;
    sections.push(...[nameOffset, 1, 0, 0, HEADER + data.length, bytes.length, link, 0, 0, 0].flatMap(u32));
    nameOffset += label.length + 1;
    data.push(...bytes);
  }
  // Physical addresses are zero, and RAM takes no room in the file.
  const segments = [
    [1, HEADER, 0x100, 0, 0, 0x50, 6, 0],
    [1, HEADER, 0x8000, 0, CODE.length, CODE.length, 5, 0],
    [1, HEADER + CODE.length, 0xfffe, 0, 2, 2, 5, 0],
  ];
  const tables = HEADER + data.length;
  const header = [
    ...[0x7f, 0x45, 0x4c, 0x46, 1, 2, 1, ...Array(9).fill(0)],
    ...[2, 71].flatMap(u16),
    ...[1, 0x8006, tables + sections.length, tables, 0].flatMap(u32),
    ...[HEADER, 32, segments.length, 40, contents.length, contents.length - 1].flatMap(u16),
  ];
  return {
    file: 'Project.abs',
    bytes: Uint8Array.from([...header, ...data, ...sections, ...segments.flat().flatMap(u32)]),
  };
}

export const CODEWARRIOR_MAP = String.raw`
*********************************************************************************************
OBJECT-ALLOCATION SECTION
     Name               Module                 Addr   hSize   dSize     Ref    Section   RLIB
---------------------------------------------------------------------------------------------
MODULE:                 -- speed.c.o --
- PROCEDURES:
     main                                      8000       4       4       1   .text
- VARIABLES:
     Speed                                      100       2       2       3   .common
     passes.1                                   10C       1       1       2   .bss
     total                                      110       4       4       1   .common
     history                                    114      10      16       1   .common
     STRING.Hello.2                            8004       2       2       1   .rodata1
MODULE:                 -- C:\Shared code\filter.c.o (dsp.lib) --
- VARIABLES:
     passes                                     124       2       2       1   .bss
- LABELS:
     __SEG_END_SSTACK                           180       0       0       1

*********************************************************************************************
OBJECT LIST SORTED BY ADDRESS
     Speed                                      100       2       2       3   .common
`;
