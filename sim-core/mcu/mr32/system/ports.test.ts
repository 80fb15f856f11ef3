import { expect, test } from 'vitest';
import { FLOATING } from '../../controller.ts';
import { START, TestBoard, us } from '../testing/test-board.ts';

const run = (source: string, pins = {}) => new TestBoard(`${source} | end: bra end`, { pins }).run(us(1200));

test('inputs read the pin and outputs the latch', () => {
  const board = run('mov #$05,PTA | mov #$0F,DDRA', { PTA1: 5, PTA7: 5 });
  expect(board.register('PTA')).toBe(0x85);
  expect([0, 1, 2, 7].map((bit) => board.edges(`PTA${bit}`))).toEqual([
    [[START + 7, 1]],
    [[START + 7, 0]],
    [[START + 7, 1]],
    [],
  ]);
});

test('BSET copies the levels of the inputs into their latches', () => {
  expect(run('clr PTB | bset 0,PTB | mov #$FF,DDRB', { PTB6: 5 }).register('PTB')).toBe(0x41);
});

test('bits without a pin read 0, and port D cannot be written', () => {
  const board = run('lda #$FF | sta PTC | sta DDRC | sta PTF | sta DDRF | sta PTD', { PTD4: 5 });
  expect(['PTC', 'DDRC', 'PTF', 'DDRF', 'PTD'].map((name) => board.register(name))).toEqual([
    0x7f, 0x7f, 0x3f, 0x3f, 0x10,
  ]);
});

test('the pin that the ADC has taken floats and reads 0', () => {
  const board = run('mov #$06,PTB | mov #$06,DDRB | mov #$01,ADSCR', { PTB1: 5 });
  expect(board.register('PTB')).toBe(0x04);
  expect(board.edges('PTB1').at(-1)![1]).toBe(FLOATING);
});

test('a reset frees the pins and keeps the latches', () => {
  const board = run('lda SRSR | bpl again | mov #1,PTA | mov #1,DDRA | fcb $32 | again: mov #1,DDRA');
  expect(board.edges('PTA0').map(([, level]) => level)).toEqual([1, FLOATING, 1]);
});

test('CONFIG takes one write after each reset, and a second is reported once', () => {
  const board = run('mov CONFIG,$80 | mov #$8D,CONFIG | second: mov #$01,CONFIG | mov #$02,CONFIG');
  expect([board.byte(0x80), board.register('CONFIG')]).toEqual([0x0c, 0x8d]);
  expect(board.events).toMatchObject([
    { code: 'write-once-config', time: us(START + 12), address: board.labels.second },
  ]);
  board.setPin(us(1300), 'RST', 0).run(us(1400));
  expect(board.register('CONFIG')).toBe(0x0c);
});

test('an address with nothing behind it reads 0, resets nothing, and is reported', () => {
  const board = run('lda #5 | sta $1800 | lda $1800 | sta $80');
  expect(board.byte(0x80)).toBe(0);
  expect(board.events).toMatchObject([
    { code: 'unimplemented-address', message: expect.stringContaining('$1800') },
  ]);
});
