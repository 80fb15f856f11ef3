import { expect, test } from 'vitest';
import { TestBoard, us } from '../testing/test-board.ts';

const breakAt = (label: string) =>
  `ldhx #${label} | stx BRKL | pshh | pula | sta BRKH | lda #$80 | sta BRKSCR`;

/** The routine counts at $80, and keeps BRKSCR at $81, the return address at $82 and SBSR at $84. */
function run(main: string, routine = 'nop') {
  return new TestBoard(`
    clr $80 | ${main} | end: bra end
    trap: inc $80 | lda BRKSCR | sta $81 | lda 4,sp | sta $82 | lda 5,sp | sta $83 | lda SBSR | sta $84
    ${routine} | lda BRKSCR | and #$80 | sta BRKSCR | rti
    org $FFFC | fdb trap`).run(us(4000));
}

test('the registers are clear after reset, and only two bits of BRKSCR exist', () => {
  expect(['BRK', 'BRKSCR', 'SBSR', 'SBFCR'].map((name) => run('nop').register(name))).toEqual([0, 0, 0, 0]);
  expect(run('lda #$BF | sta BRKSCR').register('BRKSCR')).toBe(0x80);
});

test('writing BRKA breaks before the next instruction, although I is set', () => {
  const board = run('lda #$40 | sta BRKSCR | after: nop');
  expect([board.byte(0x80), board.byte(0x81), board.word(0x82)]).toEqual([1, 0x40, board.labels.after]);
});

test('a match on an opcode breaks before it, on every pass, and RTI goes on', () => {
  const board = run(`${breakAt('spot')} | ldx #3 | spot: nop | dbnzx spot`);
  expect([board.byte(0x80), board.byte(0x81), board.word(0x82)]).toEqual([3, 0xc0, board.labels.spot]);
  expect(board.chip.debug.pc).toBe(board.labels.end);
});

test('a match on an operand lets its instruction finish', () => {
  const board = run(`${breakAt('spot+1')} | spot: lda #1 | after: nop`);
  expect([board.byte(0x80), board.word(0x82)]).toEqual([1, board.labels.after]);
});

test('there is no break without BRKE', () => {
  expect(run(`${breakAt('spot').replace('#$80', '#0')} | spot: nop`).byte(0x80)).toBe(0);
});

test('a break that ends WAIT sets SBSW', () => {
  expect(run(`${breakAt('spot')} | wait | spot: nop`).byte(0x84)).toBe(0x02);
});

test('the timers stand still until RTI', () => {
  const board = run(
    'clr TASC | lda #$40 | sta BRKSCR | ldhx TACNT | sthx $94',
    'ldhx TACNT | sthx $90 | ldhx TACNT | sthx $92',
  );
  expect(board.word(0x92)).toBe(board.word(0x90));
  expect(board.word(0x94)).toBe(board.word(0x90) + 1);
});

test.each([
  [0x00, 0x20],
  [0x80, 0x00],
])('with SBFCR = %i, reading the received byte leaves SCRF at %i', (bcfe, scrf) => {
  const receive = 'mov #$C0,SCC1 | mov #$0C,SCC2 | lda SCS1 | sta SCDR | full: brclr 5,SCS1,full';
  const board = run(`lda #${bcfe} | sta SBFCR | ${receive} | lda #$40 | sta BRKSCR`, 'lda SCS1 | lda SCDR');
  expect([board.byte(0x80), board.register('SCS1') & 0x20]).toEqual([1, scrf]);
});
