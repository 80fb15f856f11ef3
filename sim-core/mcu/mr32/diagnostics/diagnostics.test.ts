import { describe, expect, test } from 'vitest';
import type { Variable } from '../../../firmware/firmware.ts';
import { assemble } from '../testing/assemble.ts';
import { NO_COP, START, TestBoard, us } from '../testing/test-board.ts';

const word = { kind: 'scalar', encoding: 'unsigned', size: 2 } as const;

function run(source: string, variables: Variable[] = [], time = 0.005) {
  return new TestBoard({ ...assemble(`${source} | end: bra end`), variables }).run(time);
}

describe('uninitialised RAM', () => {
  test('is reported once, with the instruction and the variable', () => {
    const board = run('clr $80 | lda $80 | bad: lda $81 | lda $82', [
      { name: 'speed', address: 0x80, type: word },
    ]);
    expect(board.events).toMatchObject([
      { code: 'uninitialised-ram', time: us(START + 7), address: board.labels.bad },
    ]);
    expect(board.events[0].message).toContain('speed ($0081)');
  });

  test('is not reported for dropping stack bytes or setting up a bit field', () => {
    expect(run('ais #-1 | pula | bclr 0,$80 | lda $100 | and #$F0 | ora #1 | sta $100').events).toEqual([]);
  });
});

test('a call into erased FLASH is reported with the caller, and STX ,X is not', () => {
  const board = run('ldhx #$80 | stx ,x | stx ,x | caller: jsr $FC00');
  expect(board.events[0]).toMatchObject({
    code: 'erased-flash',
    address: board.labels.caller,
    message: expect.stringContaining('$FC00'),
  });
});

describe('the stack', () => {
  const recurse = 'main: bsr main';

  test('running into a variable is reported, and then into the registers', () => {
    const board = run(recurse, [{ name: 'speed', address: 0x80, type: word }], us(START + 330));
    expect(board.events.filter(({ code }) => code!.startsWith('stack'))).toMatchObject([
      // 63 calls take it down to $0082, and 80 to $0060.
      {
        code: 'stack-in-data',
        time: us(START + 4 * 64),
        address: 0x8000,
        message: expect.stringContaining('speed at $0081'),
      },
      { code: 'stack-in-registers', time: us(START + 4 * 81) },
    ]);
  });

  test('without symbols, data is what instructions address outright, before or after', () => {
    expect(run('clr $FC | psha | psha | psha').events).toEqual([]);
    expect(run('clr $FC | ais #-4').warnings()).toEqual(['stack-in-data']);
    expect(run('ais #-4 | clr $FC').warnings()).toEqual(['stack-in-data']);
  });

  test("may be an array of the firmware's own", () => {
    const area: Variable = {
      name: 'area',
      address: 0x100,
      type: { kind: 'array', element: word, length: 8, size: 16 },
    };
    expect(run('main: ldhx #$110 | txs | ais #-16', [area]).events).toEqual([]);
  });

  test('at the default place of SDCC is reported with the remedy', () => {
    const { events } = run('ldhx #$8000 | txs | psha');
    expect(events.find(({ code }) => code === 'stack-outside-ram')!.message).toContain('--stack-loc 0x35F');
  });
});

describe('the profile', () => {
  test('has the count, latency and duration of each interrupt, the load and the stack', () => {
    // Every 100 cycles: entry 9, PSHH 2, BCLR 4, PULH 2, RTI 7, then BRA 3 and WAIT 1.
    const board = new TestBoard(`
      ${NO_COP} | ldhx #$360 | txs | ldhx #99 | sthx TAMOD | mov #$40,TASC | sleep: wait | bra sleep
      tick: pshh | bclr 7,TASC | pulh | rti | org $FFE4 | fdb tick`).run(0.1);
    const { interrupts, load, interruptLoad, ...rest } = board.chip.profile();
    expect(rest).toEqual({ busFrequency: 1e6, busCycles: 100_000, missedReloads: 0, deepestStack: 6 });
    const near = (value: number) => expect.closeTo(us(value), 12);
    expect(interrupts).toEqual([
      {
        name: 'TIMA_OVERFLOW',
        count: 989,
        worstLatency: near(9),
        meanLatency: near(9),
        worstDuration: near(24),
      },
    ]);
    expect(interruptLoad).toBeCloseTo((989 * 24) / 1e5, 9);
    expect(load).toBeCloseTo((START + 21 + 989 * 28) / 1e5, 9);
  });

  test('counts the time for which a request was masked', () => {
    const board = new TestBoard(
      'ldx #100 | pause: dbnzx pause | cli | end: bra end | irq: rti | org $FFFA | fdb irq',
    );
    const [irq] = board.setPin(us(1100), 'IRQ', 0).run(0.002).chip.profile().interrupts;
    expect(irq.worstLatency).toBeCloseTo(us(START + 304 + 9 - 1101), 12);
  });
});

describe('why the motor stands still', () => {
  test.each([
    ['nop', /^The PWM was never enabled[^.]*\.$/],
    ['loop: brclr 5,PTA,loop', /never enabled.*waiting at \$8000 for pin PTA5 to go high/],
    ['loop: sta COPCTL | lda PTE | and #$40 | beq loop', /for pin PTE6 to go high/],
    ['loop: bih loop', /for pin IRQ to go low/],
    ['loop: brclr 5,SCS1,loop', /for SCRF in SCS1 to set/],
    ['fcb $32', /reset loop: \d+ resets.*illegal opcode \$32/],
  ])('%s', (source, reason) => {
    const board = run(source);
    const before = board.chip.save();
    expect(board.chip.explainIdle()).toMatch(reason);
    expect(board.chip.save()).toEqual(before);
  });

  test.each([
    ['wait', /CPU sleeps in a WAIT at \$8003/],
    [
      'swi | trap: bra trap | org $FFFC | fdb trap | org $9000',
      /SWI handler was entered at 1.047 ms and has not returned/,
    ],
    [
      'mov #$40,SCC1 | mov #$88,SCC2 | cli | stay: bra stay | sci: rti | org $FFD2 | fdb sci',
      /9\d % of the time, most often SCI_TRANSMIT/,
    ],
    [
      'ldhx #99 | sthx TAMOD | clr TASC | tick: brclr 7,TASC,tick | bclr 7,TASC | bra tick',
      /^The PWM was never enabled[^.]*\.$/,
    ],
  ])('after a while in %s', (source, reason) => {
    expect(run(`${NO_COP} | ${source}`, [], 0.05).chip.explainIdle()).toMatch(reason);
  });

  test('a watchdog that is never serviced', () => {
    expect(run('nop', [], 0.2).chip.explainIdle()).toMatch(
      /reset loop: 3 resets.*COP watchdog was not serviced for 65.5 ms/,
    );
  });

  test('nothing is said while the outputs are driven', () => {
    expect(run('clr DEADTM | mov #$49,PWMOUT | loop: brclr 5,PTA,loop').chip.explainIdle()).toBeUndefined();
  });
});
