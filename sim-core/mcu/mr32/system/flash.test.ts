import { expect, test } from 'vitest';
import { assemble } from '../testing/assemble.ts';
import { NO_COP, TestBoard, us, type BoardOptions } from '../testing/test-board.ts';

// The sequences of 2.8.2 to 2.8.4, on a 1 MHz bus.

let delays = 0;
const delay = (microseconds: number) => {
  const label = `delay${delays++}`;
  return `ldhx #${Math.ceil(microseconds / 8)} | ${label}: aix #-1 | cphx #0 | bne ${label}`;
};
const control = (value: number) => `lda #${value} | sta FLCR`;
const begin = (mode: number, target: string) =>
  `${control(mode)} | lda FLBPR | sta ${target} | ${delay(10)} | ${control(mode | 8)} | lda FLCR | sta $60`;
const end = (hold: number) => `${control(8)} | ${delay(hold)} | ${control(0)}`;
const erase = (target: string, time = 1000) => `${begin(2, target)} | ${delay(time)} | ${end(5)}`;
const massErase = `${begin(6, '$9000')} | ${delay(4000)} | ${end(100)}`;
const program = (target: string, bytes: Record<string, number>, time = 24) => {
  const writes = Object.entries(bytes).map(
    ([address, value]) => `lda #${value} | sta ${address} | ${delay(time)}`,
  );
  return `${begin(1, target)} | ${writes.join('|')} | ${end(5)}`;
};
const DATA = 'org $907F | fcb $11,$22 | org $90FF | fcb $33,$44';

/** Copies the routine to RAM and runs it there. */
function fromRam(routine: string, rest = DATA, options?: BoardOptions) {
  const { segments } = assemble(`org $100 | ${routine} | done: bra done`);
  const bytes = [...segments[0].bytes];
  return new TestBoard(
    `${NO_COP} | ldhx #0 | copy: lda code,x | sta $100,x | aix #1 | cphx #${bytes.length} | bne copy | jmp $100
     code: fcb ${bytes.join(',')} | ${rest}`,
    options,
  ).run(0.02);
}

const edgesOfPage = (board: TestBoard) =>
  [0x907f, 0x9080, 0x90ff, 0x9100].map((address) => board.byte(address));

test('a page erase clears 128 aligned bytes', () => {
  const board = fromRam(erase('$90C5'));
  expect(edgesOfPage(board)).toEqual([0x11, 0xff, 0xff, 0x44]);
  expect(board.events).toEqual([]);
});

test('programming changes the bytes written in the selected row, and the contents can be taken out', () => {
  const board = fromRam(program('$A040', { $A041: 0x12, $A07F: 0x34 }));
  expect([...board.bytes(0xa040, 3), board.byte(0xa07f)]).toEqual([0xff, 0x12, 0xff, 0x34]);
  expect(board.events).toEqual([]);
  const contents = board.chip.flashContents();
  expect(contents.find(({ address }) => address === 0xa040)!.bytes).toEqual(
    Uint8Array.from(board.bytes(0xa040, 64)),
  );
  expect([...contents.at(-1)!.bytes.slice(-2)]).toEqual([0x80, 0x00]);
});

test('new code runs, in place of the old that had run before', () => {
  // LDA #1, RTS becomes LDA #2, RTS.
  const replace = `${erase('$9000')} | ${program('$9000', { $9000: 0xa6, $9001: 2, $9002: 0x81 })}`;
  const board = fromRam(`jsr $9000 | sta $61 | ${replace} | jsr $9000 | sta $62`, 'org $9000 | lda #1 | rts');
  expect(board.bytes(0x61, 2)).toEqual([1, 2]);
});

test('a mass erase clears the vectors too, and a restore brings everything back', () => {
  const board = new TestBoard(
    `${NO_COP} | ${begin(6, '$9000')} | ${delay(4000)} | ${control(8)} | ${DATA}`,
  ).run(us(2000));
  const before = board.chip.flashContents();
  const back = board.save();
  expect(board.run(us(5200)).chip.flashContents()).toEqual([
    { address: 0xffd2, bytes: new Uint8Array(46).fill(0xff) },
  ]);
  back();
  expect(board.chip.flashContents()).toEqual(before);
});

test('FLBPR protects from its page up, and forbids a mass erase', () => {
  const guarded = `${DATA} | org FLBPR | fcb $21`;
  expect(edgesOfPage(fromRam(erase('$9000'), guarded))).toEqual([0xff, 0x22, 0x33, 0x44]);
  for (const routine of [erase('$9080'), massErase, program('$9080', { $9080: 0 })]) {
    const board = fromRam(routine, guarded);
    expect(edgesOfPage(board)).toEqual([0x11, 0x22, 0x33, 0x44]);
    expect(board.byte(0x60) & 8).toBe(0);
    expect(board.warnings()[0]).toBe('flash-protected');
  }
});

test('the test voltage on IRQ lifts the protection', () => {
  const board = fromRam(erase('FLBPR'), 'org FLBPR | fcb $21', { pins: { IRQ: 8 } });
  expect(board.byte(0xff7e)).toBe(0xff);
});

test('PGM and ERASE exclude each other', () => {
  const board = fromRam(
    `${control(3)} | lda FLCR | sta $61 | ${control(1)} | ${control(2)} | lda FLCR | sta $62`,
  );
  expect(board.bytes(0x61, 2)).toEqual([0, 1]);
});

test.each([
  ['a plain store', 'clra | sta $9080', 'flash-store', 0x22],
  ['no read of FLBPR', erase('$9080').replace('lda FLBPR', 'nop'), 'flash-sequence', 0x22],
  ['too short an erase', erase('$9080', 500), 'flash-terase', 0x22],
  ['a byte outside the row', program('$9040', { $9080: 0 }), 'flash-sequence', 0x22],
  ['a byte that is not erased', program('$9080', { $9080: 0x0f }), 'flash-not-erased', 0x02],
  ['too short a pulse', program('$9080', { $9081: 0 }, 8), 'flash-tprog', 0x22],
  ['servicing the COP', erase('$9080').replace('sta $60', 'sta COPCTL'), 'flash-cop', 0xff],
  ['reading FLASH meanwhile', erase('$9080').replace('sta $60', 'lda $8000'), 'flash-busy', 0xff],
])('%s is reported', (_, routine, code, byte) => {
  const board = fromRam(routine);
  expect([board.warnings()[0], board.byte(0x9080)]).toEqual([code, byte]);
});

test('a routine that runs from FLASH is reported', () => {
  const board = new TestBoard(`${erase('$9080')} | done: bra done`).run(0.005);
  expect(board.events).toMatchObject([
    { code: 'flash-busy', message: expect.stringContaining('runs from FLASH') },
  ]);
});
