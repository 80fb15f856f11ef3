import { expect, test } from 'vitest';
import { nudge } from './nudge.ts';
import { asHex, asText, parseHex } from './terminal-text.ts';

test.each([
  ['2000', 1, 1, '2100'],
  ['100', -1, 1, '99'],
  ['5', 1, 1, '6'],
  ['0', -1, 0.1, '-0.1'],
  ['0.2', 1, 0.001, '0.21'],
  ['RUNNING', 1, 1, undefined],
])('an arrow key takes %s by %d, in steps of at least %d, to %s', (text, direction, finest, expected) => {
  expect(nudge(text, direction, finest)).toBe(expected);
});

test('the terminal shows every byte, whatever ends a line', () => {
  const bytes = Uint8Array.of(...new TextEncoder().encode('a\r\nb\rc\n<b>'), 0x1b, 0xff);
  expect(asText(bytes)).toBe('a\nb\nc\n<b>‹1B›‹FF›');
  expect(asHex(bytes.subarray(0, 3))).toBe('61 0D 0A');
});

test('hex is read as people write it', () => {
  expect(parseHex('$1f, 0x0D a 4869')).toEqual([0x1f, 0x0d, 0x0a, 0x48, 0x69]);
  expect(() => parseHex('123')).toThrow(/"123" is not bytes/);
});
