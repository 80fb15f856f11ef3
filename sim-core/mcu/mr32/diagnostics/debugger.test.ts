import { expect, test } from 'vitest';
import { NO_COP, START, TestBoard, us } from '../testing/test-board.ts';

const PROGRAM = `
  ${NO_COP} | clr $80 | cli
  loop: bsr count | back: bra loop
  count: inc $80 | return: rts
  irq: nop | rti | org $FFFA | fdb irq`;

function setUp(source = PROGRAM) {
  const board = new TestBoard(source);
  return { board, debug: board.chip.debug, labels: board.labels };
}

test('a breakpoint halts before its instruction, on every pass, also in code that has run already', () => {
  const { board, debug, labels } = setUp();
  // A round takes 15 cycles.
  board.run(us(START + 9 + 30));
  debug.setBreakpoints({ addresses: [labels.count], writes: [] });
  for (const count of [2, 3, 4]) {
    board.run(1);
    expect([debug.halt, debug.pc, board.byte(0x80)]).toEqual([
      { reason: 'breakpoint', address: labels.count },
      labels.count,
      count,
    ]);
    expect(board.chip.time).toBe(us(START + 9 + 15 * count + 4));
  }
  debug.setBreakpoints({ addresses: [], writes: [] });
  expect([board.run(0.01).chip.time >= 0.01, debug.halt]).toEqual([true, undefined]);
});

test('a breakpoint in an idle loop is not skipped', () => {
  const { board, debug, labels } = setUp(`${NO_COP} | end: bra end`);
  board.run(0.01);
  debug.setBreakpoints({ addresses: [labels.end], writes: [] });
  const [first, second] = [board.run(1).chip.time, board.run(1).chip.time];
  expect(second - first).toBeCloseTo(us(3), 12);
});

test('a write breakpoint halts after the instruction that wrote', () => {
  const { board, debug, labels } = setUp();
  board.run(us(START + 9));
  debug.setBreakpoints({ addresses: [], writes: [{ address: 0x7f, size: 2 }] });
  board.run(1);
  expect([debug.halt, debug.pc, board.byte(0x80)]).toEqual([
    { reason: 'write', address: 0x80 },
    labels.return,
    1,
  ]);
});

test('a step is one instruction or one entry to a handler', () => {
  const { board, debug, labels } = setUp();
  board.setPin(us(START + 10), 'IRQ', 0).run(us(START + 9));
  const steps = Array.from({ length: 6 }, () => {
    debug.stepUntil(() => true);
    board.run(1);
    return [debug.pc, debug.interruptDepth, debug.stackPointer];
  });
  expect(steps).toEqual([
    [labels.count, 0, 0xfd],
    [labels.irq, 1, 0xf8],
    [labels.irq + 1, 1, 0xf8],
    [labels.count, 0, 0xfd],
    [labels.return, 0, 0xfd],
    [labels.back, 0, 0xff],
  ]);
  expect(debug.halt!.reason).toBe('step');
});

test('a halt can be asked for from outside, also while the CPU sleeps', () => {
  const { board, debug } = setUp('wait');
  board.at(us(2000), () => debug.requestHalt()).run(0.01);
  expect([debug.halt!.reason, board.chip.time]).toEqual(['request', us(2000)]);
  expect(board.run(0.01).chip.time).toBe(0.01);
});

test('the listing names registers', () => {
  expect(setUp().debug.disassemble(0x8000).text).toBe('MOV #$0D,CONFIG');
});
