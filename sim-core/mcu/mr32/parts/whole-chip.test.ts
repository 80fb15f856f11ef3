import { describe, expect, it } from 'vitest';
import { NO_COP, PLL_8MHZ, TestBoard, us } from '../testing/test-board.ts';

// The peripherals with the CPU and the system modules around them. A bus cycle is 1 µs without the PLL.

const PWM = 'mov #8,DEADTM | clr PMODH | mov #50,PMODL | mov #20,PVAL1L | bset 1,PCTL1 | bset 0,PCTL1';
const TIMER = 'clr TAMODH | mov #199,TAMODL';
const HALT = 'halt: bra halt';
const spans = (edges: [number, unknown][]) => edges.slice(1).map(([time], n) => time - edges[n][0]);

describe('during WAIT', () => {
  it.each([
    ['a reload', '$FFEE', `${PWM} | bclr 4,PCTL1 | bset 5,PCTL1`],
    ['a fault', '$FFF4', 'mov #$08,FCR'],
    ['an overflow', '$FFE4', `${TIMER} | mov #$40,TASC`],
    ['a capture', '$FFE2', 'mov #$44,TBSC0 | clr TBSC'],
    ['a conversion', '$FFDC', 'mov #$44,ADCLK | mov #$40,ADSCR'],
    ['a character', '$FFD4', 'mov #$C0,SCC1 | mov #$2C,SCC2 | lda SCS1 | sta SCDR'],
    ['an SPI byte', '$FFDA', 'mov #$01,SPSCR | mov #$AA,SPCR | sta SPDR'],
  ])('%s wakes the CPU', (_, vector, setUp) => {
    const board = new TestBoard(
      `${NO_COP} | clr $80 | ${setUp} | wait | ${HALT} | woken: inc $80 | stay: bra stay | org ${vector} | fdb woken`,
    );
    board.setPin(us(1500), 'FAULT2', 1).setPin(us(1500), 'TCH0B', 1).run(us(4000));
    expect([board.byte(0x80), board.warnings()]).toEqual([1, []]);
  });

  it('the PWM edges are those of a busy CPU', () => {
    const [asleep, busy] = ['wait', 'loop: mul | nsa | div | bra loop'].map((body) =>
      new TestBoard(`${NO_COP} | ${PWM} | ${body}`).run(us(3000)).edges('PWM1'),
    );
    expect(new Set(spans(asleep).slice(2))).toEqual(new Set([32, 68]));
    expect(busy).toEqual(asleep);
  });
});

it('a fault at any instant turns the gates off two to three bus cycles later, in mid-instruction too', () => {
  const program = `${NO_COP} | ${PLL_8MHZ} | ${PWM} | loop: div | bra loop`;
  for (let n = 0; n < 20; n++) {
    const edge = us(2000 + 0.0731 * n);
    const board = new TestBoard(program).setPin(edge, 'FAULT2', 1).run(us(2100));
    const [trip] = board.ofKind('trip');
    expect((trip.time - edge) * 8e6).toSatisfy((cycles: number) => cycles > 2 - 1e-6 && cycles < 3);
    expect(board.drives.at(-1)).toMatchObject({ level: 0, time: trip.time });
  }
});

it('a break stops the timers, and not the PWM', () => {
  const board = new TestBoard(`
    ${NO_COP} | ${PWM} | clr TASC | lda #$C0 | sta BRKSCR | nop | nop | ${HALT}
    broken: mov TACNTL,$80 | clrx | spin: dbnzx spin | mov TACNTL,$81 | stay: bra stay
    org $FFFC | fdb broken`).run(us(3000));
  expect(board.byte(0x80)).toBeGreaterThan(0);
  expect(board.byte(0x81)).toBe(board.byte(0x80));
  expect(board.edges('PWM1').at(-1)![0]).toBeGreaterThan(2900);
});

it('a reset floats the PWM pins at once, and a fault during it sets no flag', () => {
  const board = new TestBoard(`${NO_COP} | mov FSR,$80 | ${PWM} | ${HALT}`);
  board.setPin(us(2000), 'RST', 0).setPin(us(2020), 'FAULT1', 1).setPin(us(2030), 'FAULT1', 0);
  expect(board.run(us(2050)).edges('PWM1').at(-1)).toEqual([2000, 2]);
  board.setPin(us(2100), 'RST', 1).run(us(2500));
  expect([board.byte(0x80), board.warnings(), board.edges('PWM1').at(-1)![0] > 2400]).toEqual([0, [], true]);
});

it.each([
  ['PCNTL', `${PWM} | poll: lda PCNTL | cmp #45 | bcs poll`],
  ['TACNTL', 'mov #$02,TASC | poll: lda TACNTL | cmp #200 | bcs poll'],
  ['TACNTH', 'mov #$00,TASC | poll: lda TACNTH | ldx TACNTL | cmp #2 | bcs poll'],
])('a loop that polls %s, which moves with no event, ends at the same cycle with shortcuts', (_, loop) => {
  const [quick, plain] = [true, false].map((shortcuts) =>
    new TestBoard(`${NO_COP} | clr PTA | ${loop} | bset 0,DDRA | ${HALT}`, { shortcuts })
      .run(us(3000))
      .edges('PTA0'),
  );
  expect([quick, quick.length]).toEqual([plain, 1]);
});

it('a late warning has the address of the write that caused it', () => {
  const board = new TestBoard(`${NO_COP} | ${PWM} | nop | write: mov #30,PVAL1L | ${HALT}`).run(0.01);
  expect(board.ofKind('warning')).toMatchObject([
    { code: 'pwm-values-not-loaded', address: board.labels.write },
  ]);
});
