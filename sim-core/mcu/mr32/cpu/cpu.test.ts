import { describe, expect, test } from 'vitest';
import { NO_COP, START, TestBoard, us } from '../testing/test-board.ts';

describe('a register access has its own bus cycle', () => {
  // The set-up takes 11 cycles, and leaves A = 1, H:X = 0 and SP = $FFFF, so that 1,SP is PTA.
  const setUp = 'mov #1,DDRA | lda #1 | ldhx #0 | txs';

  test.each([
    ['sta PTA', 2],
    ['sta ,x', 2],
    ['sta 0,x', 3],
    ['fcb $C7,0,0', 3],
    ['fcb $D7,0,0', 4],
    ['sta 1,sp', 4],
    ['bset 0,PTA', 3],
    ['inc PTA', 3],
    ['inc 0,x', 4],
    ['mov #1,PTA', 3],
    ['mov DDRA,PTA', 4],
    ['mov DDRA,x+', 3],
    ['dbnz PTA,$8000', 4],
  ])('%s changes the pin at the end of cycle %i', (instruction, cycle) => {
    const board = new TestBoard(`${setUp} | ${instruction} | end: bra end`).run(us(START + 17));
    expect(board.edges('PTA0').slice(0, 2)).toEqual([
      [START + 3, 0],
      [START + 11 + cycle, 1],
    ]);
  });

  test.each([
    ['lda PTA', 2],
    ['lda ,x', 2],
    ['lda 0,x', 3],
    ['fcb $C6,0,0', 3],
    ['fcb $D6,0,0', 4],
    ['lda 1,sp', 4],
    ['brset 0,PTA,on | on: clra | rola', 2],
  ])('%s samples the pin as cycle %i begins', (instruction, cycle) => {
    const seen = (edge: number) =>
      new TestBoard(`ldhx #0 | txs | ${instruction} | sta $80 | end: bra end`)
        .setPin(us(edge), 'PTA0', 1)
        .run(us(START + 30))
        .byte(0x80);
    const instant = START + 5 + cycle - 1;
    expect([seen(instant), seen(instant + 0.001)]).toEqual([1, 0]);
  });

  test('STHX writes the high byte a cycle before the low one', () => {
    const board = new TestBoard('ldhx #$0101 | sthx DDRA | end: bra end').run(us(START + 20));
    expect([board.edges('PTA0'), board.edges('PTB0')]).toEqual([[[START + 5, 0]], [[START + 6, 0]]]);
  });

  test('CBEQ compares what it read first, though its dummy cycle clears a flag', () => {
    const source = 'ldhx #SRSR | lda #$80 | cbeq x+,same | bra end | same: mov #1,$80 | end: bra end';
    const board = new TestBoard(source).run(us(START + 30));
    expect([board.byte(0x80), board.register('SRSR')]).toEqual([1, 0]);
  });
});

describe('interrupts', () => {
  const handler = 'irq: bset 0,PTA | rti | org $FFFA | fdb irq';

  test('entry stacks PC, X, A and CCR, but not H', () => {
    const source = `ldhx #$1234 | lda #$56 | sec | cli | here: bra here | irq: bra irq | org $FFFA | fdb irq`;
    const board = new TestBoard(source).setPin(us(1100), 'IRQ', 0).run(us(1200));
    expect(board.bytes(0xfb, 5)).toEqual([0x61, 0x56, 0x34, 0x80, board.labels.here & 0xff]);
    expect(board.chip.debug.cpuRegisters().map(({ value }) => value)).toEqual([
      0x56,
      0x1234,
      0xfa,
      board.labels.irq,
      0x69,
    ]);
  });

  test('a request that is waiting is taken straight after CLI, in 9 cycles', () => {
    const board = new TestBoard(
      `mov #1,DDRA | nop | nop | nop | cli | bclr 0,DDRA | end: bra end | ${handler}`,
    );
    board.setPin(us(START + 1), 'IRQ', 0).run(us(1200));
    // BSET writes in its third cycle of four, RTI takes seven.
    expect(board.edges('PTA0').slice(1)).toEqual([
      [START + 9 + 9 + 3, 1],
      [START + 9 + 9 + 4 + 7 + 3, 2],
    ]);
  });

  test('the highest priority goes first, and the next before the program continues', () => {
    const log = (name: string, code: number, clear: string) =>
      `${name}: lda $80 | nsa | ora #${code} | sta $80 | ${clear} | rti`;
    const board = new TestBoard(`
      clr $80 | mov #$08,FCR | mov #$80,SCC2 | mov #$40,SCC1 | mov #$88,SCC2 | ldx #100 | pause: dbnzx pause
      cli | mov $80,$81 | end: bra end
      ${log('sci', 3, 'clr SCC2')} | ${log('fault', 2, 'mov #$04,FTACK')}
      irq: mov #1,$80 | mov $80,$82 | rti
      org $FFD2 | fdb sci | org $FFF4 | fdb fault | org $FFFA | fdb irq`);
    board
      .setPin(us(1100), 'FAULT2', 1)
      .setPin(us(1110), 'FAULT2', 0)
      .setPin(us(1150), 'IRQ', 0)
      .run(us(2000));
    // The digits 1, 2, 3 went in in that order; the 1 was ORed into the last.
    expect([board.byte(0x82), board.byte(0x81)]).toEqual([1, 0x23]);
    expect(board.ofKind('handler')).toMatchObject([{ code: 'FAULT2', address: board.labels.fault }]);
  });

  test('SWI ignores the mask', () => {
    const board = new TestBoard('swi | end: bra end | trap: mov #7,$80 | rti | org $FFFC | fdb trap').run(
      us(1100),
    );
    expect([board.byte(0x80), board.chip.debug.pc]).toEqual([7, board.labels.end]);
  });

  test.each([true, false])(
    'WAIT unmasks, sleeps and returns to the next instruction (shortcuts %s)',
    (shortcuts) => {
      const board = new TestBoard(`${NO_COP} | mov #1,DDRA | wait | bclr 0,PTA | end: bra end | ${handler}`, {
        shortcuts,
      });
      board.setPin(us(5000.5), 'IRQ', 0).run(us(6000));
      // The edge is seen in cycle 5001, and the request is there a cycle later.
      expect(board.edges('PTA0').slice(1)).toEqual([
        [5002 + 9 + 3, 1],
        [5002 + 9 + 4 + 7 + 3, 0],
      ]);
    },
  );

  test('an erased vector is reported, and ends in a reset', () => {
    const board = new TestBoard('cli | end: bra end').setPin(us(1100), 'IRQ', 0).run(us(1130));
    expect(board.events[0]).toMatchObject({ code: 'erased-vector-irq', address: board.labels.end });
    expect(board.events[0].message).toContain('$FFFA');
    expect(board.ofKind('reset')).toMatchObject([{ code: 'illegal-address' }]);
  });
});

test('code in RAM may be changed between runs of it, also by itself', () => {
  // LDA #1, RTS at $80; then the operand, then the opcode, are replaced. The last copy increments its own operand.
  const board = new TestBoard(`
    mov #$A6,$80 | mov #1,$81 | mov #$81,$82 | jsr $80 | sta $90
    mov #2,$81 | jsr $80 | sta $91
    mov #$AB,$80 | jsr $80 | sta $92
    ldhx #$3C83 | sthx $80 | ldhx #$A608 | sthx $82 | mov #$81,$84 | jsr $80 | jsr $80 | sta $93
    end: bra end`).run(us(1300));
  expect(board.bytes(0x90, 4)).toEqual([1, 2, 4, 10]);
  expect(board.events).toEqual([]);
});
