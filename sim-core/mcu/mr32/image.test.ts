import { expect, test } from 'vitest';
import { InputError } from '../../base/input-error.ts';
import { createMr16 } from './index.ts';
import { assemble } from './testing/assemble.ts';
import { TestBoard } from './testing/test-board.ts';

const IDLE = 'end: bra end';
const byte = { kind: 'scalar', encoding: 'unsigned', size: 1 } as const;

test.each([
  [
    'FLASH below $8000, as on the GZ60',
    'org $1E00 | nop | nop',
    /test\.s19: .*\$1E00 to \$1E01.*another HC08 part/,
  ],
  ['more vectors than ours', 'org $FFCC | fdb $8000', /\$FFCC to \$FFCD.*another HC08 part/],
  ['the option byte of an HCS08', 'org $FFBF | fcb $7E', /\$FFBF.*another HC08 part/],
  ['addresses beyond 16 bits', 'org $18000 | nop', /\$18000/],
])('an image with %s is refused', (_, source, message) => {
  expect(() => new TestBoard(`${IDLE} | ${source}`)).toThrow(InputError);
  expect(() => new TestBoard(`${IDLE} | ${source}`)).toThrow(message);
});

test('an image that is too large for the MR16 is pointed to the MR32', () => {
  expect(new TestBoard(`${IDLE} | org $BEFF | nop`, { create: createMr16 }).byte(0xbeff)).toBe(0x9d);
  expect(() => new TestBoard(`${IDLE} | org $BF00 | nop`, { create: createMr16 })).toThrow(
    /set board.mcu to mr32/,
  );
});

test('an image without a reset vector, or for an AVR, is refused', () => {
  const firmware = assemble(IDLE);
  expect(() => new TestBoard({ ...firmware, segments: firmware.segments.slice(0, 1) })).toThrow(
    /no reset vector/,
  );
  expect(() => new TestBoard({ ...firmware, byteOrder: 'little' })).toThrow(/atmega328p/);
});

test('erased filler in the gaps of the map is accepted', () => {
  expect(new TestBoard(`${IDLE} | org $FF00 | fcb $FF,$FF`).run(0.002).events).toEqual([]);
});

test('bytes in RAM are left out, with a warning', () => {
  const board = new TestBoard(`${IDLE} | org $80 | fcb 7`).run(0.002);
  expect([board.byte(0x80), board.warnings()]).toEqual([0, ['image-outside-flash']]);
});

test.each([
  [{ name: '_SCC1', address: 0x13, type: byte }, /SCC1 at \$0013, but the MC68HC908MR32 has it at \$0038/],
  [{ name: 'table', address: 0x400, type: byte }, /table at \$0400, beyond the RAM/],
])('symbols can show another part: %j', (variable, message) => {
  const { events } = new TestBoard({ ...assemble(IDLE), variables: [variable] }).run(0.002);
  expect(events).toMatchObject([{ code: 'another-part', message: expect.stringMatching(message) }]);
});

test('a slip in a header for this part is not taken for another part', () => {
  const variables = ['PCTL1', 'PCTL2'].map((name) => ({ name, address: 0x20, type: byte }));
  const { events } = new TestBoard({ ...assemble(IDLE), variables }).run(0.002);
  expect(events).toMatchObject([
    { code: 'wrong-address', message: expect.stringMatching(/PCTL2 at \$0020.*\$0021/) },
  ]);
});
