import { describe, expect, test } from 'vitest';
import { NO_COP, TestBoard, us } from '../testing/test-board.ts';

// The timer interrupts every 37 cycles, so that it comes between every pair of instructions sooner or later.
const TIMER = `${NO_COP} | ldhx #36 | sthx TAMOD | mov #$40,TASC | cli`;
const HANDLER = 'tick: bclr 7,TASC | rti | org $FFE4 | fdb tick';

describe('a write from outside', () => {
  // Each reader copies $80:$81 to $82:$83, and the check counts at $90 when the two bytes differ.
  const check = 'lda $82 | cmp $83 | beq loop | inc $90 | bra loop';

  test.each([
    ['two loads', 'lda $80 | sta $82 | nop | lda $81 | sta $83'],
    ['a branch between the bytes', 'lda $81 | sta $83 | bmi on | nop | on: lda $80 | sta $82'],
    ['a loop over the bytes', 'ldhx #2 | copy: lda $7F,x | sta $81,x | dbnzx copy'],
  ])('is never seen torn by %s', (_, reader) => {
    const board = new TestBoard(
      `clr $80 | clr $81 | clr $90 | ${TIMER} | loop: ${reader} | ${check} | ${HANDLER}`,
    );
    for (let n = 1; n <= 200; n++) {
      board.at(us(1000 + 401.3 * n), () => board.chip.memory.write({ address: 0x80, bytes: [n, n] }));
      board.at(us(1400 + 401.3 * n), () => expect(board.bytes(0x80, 2)).toEqual([n, n]));
    }
    expect(board.run(0.083).bytes(0x82, 2)).toEqual([200, 200]);
    expect(board.byte(0x90)).toBe(0);
  });

  test.each([
    ['the CPU sleeps', 'wait', 1],
    ['the firmware polls the first byte alone', 'loop: lda $80 | beq loop', 20],
    ['a handler never returns', 'swi | trap: bra trap | org $FFFC | fdb trap', 8300],
  ])('lands while %s', (_, source, within) => {
    const board = new TestBoard(`clr $80 | ${source}`);
    board.at(us(2000), () => board.chip.memory.write({ address: 0x80, bytes: [1, 2] }));
    expect(board.run(us(2000 + within)).bytes(0x80, 2)).toEqual([1, 2]);
  });

  test('changes only the masked bits, and reaches FLASH and registers too', () => {
    const board = new TestBoard('mov #$F0,$80 | loop: lda #1 | sta $81 | bra loop').run(us(1100));
    board.chip.memory.write({ address: 0x80, bytes: [0x0f], masks: [0x3c] });
    board.chip.memory.write({ address: board.labels.loop + 1, bytes: [9] });
    board.chip.memory.write({ address: 0x04, bytes: [1] });
    expect(board.run(us(1200)).bytes(0x80, 2)).toEqual([0xcc, 9]);
    expect(board.edges('PTA0')).toHaveLength(1);
  });

  test('waits for main, so that start-up does not undo it', () => {
    const board = new TestBoard('mov #5,$80 | jsr main | main: bra main');
    board.at(0, () => board.chip.memory.write({ address: 0x80, bytes: [7] }));
    expect(board.run(us(1100)).byte(0x80)).toBe(7);
  });
});

describe('presets', () => {
  const presets = [
    { address: 0x80, bytes: [1, 2] },
    { address: 0x9000, bytes: [3] },
  ];
  const program = (entry: string) =>
    `ldhx #$0909 | sthx $80 | jsr ${entry} | ${entry}: inc $81 | lda $9000 | sta $82 | lda $81 | cmp #5 | bne ${entry} | wait | org $9000 | fcb 9`;

  test.each(['main', 'unnamed'])(
    'survive start-up, once after each reset, with an entry called %s',
    (entry) => {
      const board = new TestBoard(program(entry), { presets });
      expect(board.byte(0x9000)).toBe(3);
      expect(board.run(us(1200)).bytes(0x80, 3)).toEqual([1, 5, 3]);
      board.setPin(us(2000), 'RST', 0).setPin(us(2100), 'RST', 1);
      expect(board.run(us(2200)).bytes(0x80, 3)).toEqual([1, 5, 3]);
    },
  );
});

describe('a watcher', () => {
  function watched(source: string, time: number) {
    const board = new TestBoard(source);
    const seen: { value: number; time: number }[] = [];
    const stop = board.chip.memory.watch(0x80, 2, (at) => seen.push({ value: board.word(0x80), time: at }));
    board.run(time);
    return { board, seen, stop, values: seen.map(({ value }) => value) };
  }

  test('sees a counter that carries, and is then set back, only at values that the program meant', () => {
    const count =
      'inc $81 | bne counted | inc $80 | counted: ldhx $80 | cphx #300 | bne loop | mov #0,$80 | mov #200,$81';
    const { values } = watched(
      `clr $80 | mov #200,$81 | ${TIMER} | loop: ${count} | bra loop | ${HANDLER}`,
      0.03,
    );
    expect(values.filter((value) => value < 200 || value > 300)).toEqual([]);
    // A change of the low byte alone is certain only after the loop's next round.
    expect(new Set(values).size).toBeGreaterThanOrEqual(50);
  });

  test('does not see half of a value that a loop copies', () => {
    const { values } = watched('ldhx #2 | lda #$11 | copy: sta $7F,x | dbnzx copy | end: bra end', 0.002);
    expect(values).toEqual([0x1111]);
  });

  test('hears of a store within a few instructions, and of one from outside', () => {
    const { board, seen, stop } = watched(
      `ldhx #$1234 | sthx $80 | ${'clra |'.repeat(50)} end: bra end`,
      0.002,
    );
    expect(seen).toEqual([{ value: 0x1234, time: us(1043 + 7 + 4) }]);
    board.chip.memory.write({ address: 0x80, bytes: [0x56, 0x78] });
    board.run(0.003);
    stop();
    board.chip.memory.write({ address: 0x80, bytes: [0, 0] });
    board.run(0.004);
    expect(seen.map(({ value }) => value)).toEqual([0x1234, 0x5678]);
  });
});
