import { describe, expect, test } from 'vitest';
import { FLOATING } from '../../controller.ts';
import { createMr16 } from '../index.ts';
import { NO_COP, PLL_8MHZ, START, TestBoard, us } from '../testing/test-board.ts';

/** Does `first` after power-on. After any other reset, it keeps SRSR at $80 and drives PTA0, 14 cycles in. */
const twoLives = (first: string) =>
  `lda SRSR | bmi first | sta $80 | nop | mov #1,DDRA | end: bra end | first: ${first} | stay: bra stay`;
const FIRST = START + 7;
const restartedAt = (board: TestBoard) => board.edges('PTA0').at(-1)![0] - 14;

test('power-on holds RST low for 4128 crystal cycles, and starts the CPU 32 later', () => {
  const board = new TestBoard('mov #1,DDRA | lda SRSR | sta $80 | end: bra end').run(us(1100));
  expect(board.edges('RST')).toEqual([
    [0, 0],
    [1032, FLOATING],
  ]);
  expect(board.edges('PTA0')).toEqual([[1040 + 3 + 3, 0]]);
  expect([board.byte(0x80), board.register('SRSR')]).toEqual([0x80, 0]);
  expect(board.events).toEqual([]);
});

test.each([
  ['fcb $32', 0, 'illegal-opcode', 0x10, 'illegal opcode $32 was met at $800'],
  ['fcb $9E,$00', 0, 'illegal-opcode', 0x10, 'illegal opcode $9E00'],
  ['stop', 0, 'illegal-opcode', 0x10, 'STOP'],
  ['jmp $0360', 3, 'illegal-address', 0x08, '$0360'],
  ['jmp $005F', 2, 'illegal-address', 0x08, '$005F'],
  ['jmp $FE00', 3, 'illegal-address', 0x08, '$FE00'],
])('%s pulls RST low for 32 crystal cycles and restarts after 64', (source, cycles, code, flag, text) => {
  const board = new TestBoard(twoLives(source)).run(us(1200));
  const at = FIRST + cycles;
  expect(board.events).toMatchObject([
    {
      kind: 'reset',
      code,
      time: us(at),
      address: board.labels.first,
      message: expect.stringContaining(text),
    },
  ]);
  expect(board.edges('RST').slice(2)).toEqual([
    [at, 0],
    [at + 8, FLOATING],
  ]);
  expect([restartedAt(board), board.byte(0x80)]).toEqual([at + 16 + 3, flag]);
});

test('the MR16 has no FLASH at $BF00', () => {
  const board = new TestBoard(twoLives('jmp $BF00'), { create: createMr16 }).run(us(1200));
  expect(board.byte(0x80)).toBe(0x08);
});

test('a reset keeps RAM, floats the PWM pins and goes back to the crystal', () => {
  const board = new TestBoard(
    twoLives(`mov #$5A,$90 | ${PLL_8MHZ} | clr DEADTM | mov #$41,PWMOUT | nop | nop | stop`),
  );
  board.run(us(2000));
  const [reset] = board.ofKind('reset');
  expect(board.drives.filter(({ pin }) => pin === 'PWM1').at(-1)).toEqual({
    pin: 'PWM1',
    level: FLOATING,
    time: reset.time,
  });
  expect([board.byte(0x90), board.chip.profile().busFrequency]).toEqual([0x5a, 1e6]);
  expect(restartedAt(board) - reset.time * 1e6).toBeCloseTo(19, 5);
});

test('flags add up until SRSR is read', () => {
  const board = new TestBoard('fcb $32').setPin(us(1100), 'RST', 0).setPin(us(1200), 'RST', 1).run(us(1300));
  expect(board.register('SRSR')).toBe(0x80 | 0x40 | 0x10);
});

describe('the RST pin', () => {
  const pulse = (width: number) =>
    new TestBoard(twoLives('nop'))
      .setPin(us(2000), 'RST', 0)
      .setPin(us(2000 + width), 'RST', 1)
      .run(us(3000));

  test('sets its flag from 67 crystal cycles on', () => {
    expect([0.05, 16.5, 17].map((width) => pulse(width).byte(0x80))).toEqual([0, 0, 0x40]);
  });

  test('resets at once, however short, and holds the chip until it rises', () => {
    expect(pulse(0.05).events).toMatchObject([{ kind: 'reset', code: 'pin', time: us(2000) }]);
    expect(restartedAt(pulse(500))).toBe(2500 + 4 + 3);
  });

  test('cuts off the instruction under way', () => {
    const board = new TestBoard('mov #1,DDRA').setPin(us(START + 1.5), 'RST', 0).run(us(1100));
    expect(board.edges('PTA0')).toEqual([]);
    expect(board.chip.explainIdle()).toBe('The chip is held in reset: its RST pin is low.');
  });
});

describe('the COP', () => {
  const firstReset = (source: string, time = 0.2) =>
    new TestBoard(`${source} | end: bra end`).run(time).ofKind('reset')[0];

  test('resets 2^18 crystal cycles after the vector fetch', () => {
    expect(firstReset('nop')).toMatchObject({ code: 'cop', time: us(1040 + 65536) });
    expect(new TestBoard(twoLives('nop')).run(0.07).byte(0x80)).toBe(0x20);
  });

  test.each([0, 1, 2, 3])('a service after %i more cycles gives between 2^18 - 2^4 and 2^18', (nops) => {
    const { time } = firstReset(`ldx #200 | pause: dbnzx pause | ${'nop |'.repeat(nops)} sta COPCTL`);
    const crystalCycles = Math.round((time - us(START + 602 + nops + 3)) * 4e6);
    expect(crystalCycles).toBe(2 ** 18 - 4 * nops);
  });

  test('counts the crystal, whatever the bus clock, and also in WAIT', () => {
    expect(firstReset(`${PLL_8MHZ} | wait`).time).toBeCloseTo(us(1040 + 65536), 12);
  });

  test('is kept quiet by servicing or by COPD, but not by reading', () => {
    expect(firstReset('loop: sta COPCTL | bra loop', 1)).toBeUndefined();
    expect(firstReset(NO_COP, 1)).toBeUndefined();
    expect(firstReset('loop: lda COPCTL | bra loop').code).toBe('cop');
  });
});

describe('the low-voltage inhibit', () => {
  const dip = (first: string, volts: number, width: number) =>
    new TestBoard(twoLives(`mov #$5A,$90 | ${first}`))
      .setSupply(us(2000), volts)
      .setSupply(us(2000 + width), 5)
      .run(us(5000));

  test('resets after 9 bus cycles, and releases 4160 crystal cycles after recovery', () => {
    const board = dip('nop', 4, 500);
    expect(board.events).toMatchObject([{ kind: 'reset', code: 'low-voltage', time: us(2009) }]);
    expect(board.edges('RST').slice(2)).toEqual([
      [2009, 0],
      [2500 + 1032, FLOATING],
    ]);
    expect([restartedAt(board), board.byte(0x80), board.byte(0x90)]).toEqual([2500 + START, 0x02, 0x5a]);
  });

  test('lets a shorter dip pass', () => {
    expect(dip('nop', 4, 8.5).events).toEqual([]);
  });

  test('trips at 4.15 V, or at 4.35 V with TRPSEL', () => {
    expect(dip('nop', 4.25, 100).events.map(({ code }) => code)).toEqual(['supply-range']);
    expect(dip('lda #$20 | sta LVISCR', 4.25, 100).byte(0x80)).toBe(0x02);
  });

  test('holds until VDD is above the hysteresis', () => {
    const board = new TestBoard(twoLives('nop')).setSupply(us(2000), 4).setSupply(us(2100), 4.3).run(0.01);
    expect(board.chip.explainIdle()).toBe(
      'The chip is held in reset: VDD is 4.3 V, and must rise above 4.36 V.',
    );
  });

  test('without LVIRST it only shows in LVIOUT, which has hysteresis', () => {
    const board = new TestBoard('mov #$05,CONFIG | end: bra end');
    board.setSupply(us(2000), 4).setSupply(us(2100), 4.3).setSupply(us(2200), 4.4);
    expect([2004, 2012, 2150, 2250].map((time) => board.run(us(time)).register('LVISCR'))).toEqual([
      0, 0x80, 0x80, 0,
    ]);
    expect(board.ofKind('reset')).toEqual([]);
  });

  test('a loss of power loses the RAM, and ends in a power-on reset', () => {
    const board = new TestBoard('inc $80 | end: bra end')
      .setSupply(us(2000), 0)
      .setSupply(us(3000), 5)
      .run(us(5000));
    expect([board.byte(0x80), board.register('SRSR')]).toEqual([1, 0x80]);
    expect(board.ofKind('reset')).toMatchObject([{ code: 'power-on', time: us(2000) }]);
  });

  test('a board whose VDD is too low never starts', () => {
    const board = new TestBoard('mov #1,DDRA').setSupply(0, 3.3).run(0.01);
    expect(board.drives).toEqual([{ pin: 'RST', level: 0, time: 0 }]);
  });
});
