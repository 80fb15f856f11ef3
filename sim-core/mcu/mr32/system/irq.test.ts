import { expect, test } from 'vitest';
import { TestBoard, us } from '../testing/test-board.ts';

/** Counts entries at $80. IRQ is low from 1100 to 1300 µs. */
function withLowPulse(source: string) {
  const board = new TestBoard(
    `clr $80 | ${source} | end: bra end | irq: inc $80 | rti | org $FFFA | fdb irq`,
  );
  return board.setPin(us(1100), 'IRQ', 0).setPin(us(1300), 'IRQ', 1);
}

test('a falling edge interrupts once, since the vector fetch clears the latch', () => {
  const board = withLowPulse('cli').run(us(1500));
  expect([board.byte(0x80), board.register('ISCR')]).toEqual([1, 0]);
});

test('with MODE1 the request lasts for as long as the pin is low', () => {
  // Entry, INC and RTI take 20 cycles.
  expect(withLowPulse('bset 0,ISCR | cli').run(us(1500)).byte(0x80)).toBe(10);
});

test('IMASK1 blocks the request but not the latch, which ACK1 clears', () => {
  const masked = withLowPulse('mov #2,ISCR | cli').run(us(1500));
  expect([masked.byte(0x80), masked.register('ISCR')]).toEqual([0, 0x0a]);
  const acknowledged = withLowPulse('seen: brclr 3,ISCR,seen | mov #4,ISCR | cli').run(us(1500));
  expect([acknowledged.byte(0x80), acknowledged.register('ISCR')]).toEqual([0, 0]);
});

test('BIH and BIL follow the pin', () => {
  const board = withLowPulse('high: bih high | mov #1,$81 | low: bil low | mov #2,$81');
  expect([1090, 1200, 1400].map((time) => board.run(us(time)).byte(0x81))).toEqual([0, 1, 2]);
});

test('an edge during reset is forgotten', () => {
  expect(withLowPulse('cli').setPin(us(500), 'IRQ', 0).run(us(1500)).byte(0x80)).toBe(0);
});
