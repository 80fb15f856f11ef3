import { expect, test } from 'vitest';
import { disassemble } from './disassemble.ts';

const at8000 = (bytes: number[], name = (): string | undefined => undefined) =>
  disassemble((address) => bytes[address - 0x8000] ?? 0, 0x8000, name);

// Encodings from the data sheet's table 7-1.
test.each([
  [[0xa6, 0x1f], 'LDA #$1F'],
  [[0x45, 0x03, 0x60], 'LDHX #$0360'],
  [[0xb7, 0x80], 'STA $80'],
  [[0xce, 0xfe, 0x01], 'LDX $FE01'],
  [[0xf6], 'LDA ,X'],
  [[0xe1, 0x05], 'CMP 5,X'],
  [[0xd6, 0x90, 0x00], 'LDA $9000,X'],
  [[0x9e, 0xe7, 0x02], 'STA 2,SP'],
  [[0x9e, 0xdb, 0x01, 0x00], 'ADD 256,SP'],
  [[0xa7, 0xfc], 'AIS #-4'],
  [[0x1b, 0x5c], 'BCLR 5,$5C'],
  [[0x0d, 0x5d, 0xfd], 'BRCLR 6,$5D,$8000'],
  [[0x71, 0x10], 'CBEQ X+,$8012'],
  [[0x61, 0x03, 0x00], 'CBEQ 3,X+,$8003'],
  [[0x9e, 0x6b, 0x01, 0xfc], 'DBNZ 1,SP,$8000'],
  [[0x6e, 0x87, 0x5e], 'MOV #$87,$5E'],
  [[0x7e, 0x3d], 'MOV X+,$3D'],
  [[0x5e, 0x3d], 'MOV $3D,X+'],
  [[0x8b], 'PSHH'],
  [[0x32], 'FCB $32'],
])('%j is %s', (bytes, text) => {
  expect(at8000(bytes)).toMatchObject({ text, bytes });
});

test('it tells calls and returns, and where they go', () => {
  expect(at8000([0xcd, 0x81, 0x00], () => 'main')).toMatchObject({
    text: 'JSR main',
    flow: 'call',
    target: 0x8100,
  });
  expect(at8000([0xad, 0x02])).toMatchObject({ flow: 'call', target: 0x8004 });
  expect(at8000([0xfd])).toEqual({ address: 0x8000, bytes: [0xfd], text: 'JSR ,X', flow: 'call' });
  expect([0x81, 0x80, 0x9d].map((code) => at8000([code]).flow)).toEqual(['return', 'return', 'plain']);
});
