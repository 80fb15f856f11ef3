import { describe, expect, test } from 'vitest';
import { NO_COP, TestBoard, us, type BoardOptions } from '../testing/test-board.ts';

// Each hazard stands beside firmware that looks like it and is sound.

const boardOf = (source: string, options?: BoardOptions) => new TestBoard(`${NO_COP} | ${source}`, options);
const run = (source: string, options?: BoardOptions) =>
  boardOf(`${source} | end: bra end`, options).run(0.01);
const remarks = ({ events }: TestBoard) =>
  events
    .filter(({ kind }) => kind === 'warning' || kind === 'note')
    .map(({ kind, code }) => `${kind} ${code}`);

/** A timer interrupt every 101 cycles. */
const ticking = (main: string, handler: string) => `
  ldhx #100 | sthx TAMOD | mov #$40,TASC | clr $80 | clrx | cli | ${main}
  tick: bclr 7,TASC | ${handler} | org $FFE4 | fdb tick | org $9000`;

describe('a return', () => {
  const calling = (routine: string) => `psha | psha | jsr sub | back: bra end | sub: ${routine}`;

  test.each([
    [calling('psha | bad: rts'), /RTS went to \$0080.*pushed 1 byte more than it pulled.*\$8008/],
    [calling('lda #$80 | psha | bad: rts | org $8080'), /RTS went to \$8080\. .*pushed 1 byte more/],
    [calling('pula | bad: rts'), /pulled 1 byte more than it pushed/],
    [calling('pshx | pshh | bad: rts'), /\$0000, which is neither FLASH nor RAM.*pushed 2 bytes more/],
    [calling('lda #$A0 | psha | psha | psha | bad: rts'), /FLASH is erased.*pushed 3 bytes more/],
    [`jsr outer | outer: jsr sub | sub: clr 1,sp | bad: rts`, /No call or interrupt pushed that address/],
    [`ais #-8 | ${calling('nop | bad: rti')}`, /ends a subroutine, which needs RTS/],
    [ticking('stay: bra stay', 'pshh | bad: rti'), /TIMA_OVERFLOW handler pushed 1 byte more/],
    [`psha | ${ticking('stay: bra stay', 'pulh | bad: rti')}`, /TIMA_OVERFLOW handler pulled 1 byte more/],
    [ticking('stay: bra stay', 'bad: rts'), /ends the TIMA_OVERFLOW handler, which needs RTI/],
  ])('is unbalanced in %s', (source, message) => {
    const board = run(source);
    expect(board.events.filter(({ code }) => code === 'unbalanced-stack')).toMatchObject([
      { address: board.labels.bad, message: expect.stringMatching(message) },
    ]);
  });

  test.each([
    ['a jump table', calling('ldhx #case | pshx | pshh | rts | case: rts')],
    ['a jump with no call before it', 'ldhx #on | pshx | pshh | rts | on: nop'],
    ['a jump into RAM', calling('mov #$81,$90 | ldhx #$90 | pshx | pshh | rts')],
    ['one argument taken off the stack', calling('pulh | pulx | pula | pshx | pshh | rts')],
    [
      'the same where both bytes of the address are equal',
      'jmp on | org $807C | on: psha | jsr sub | bra end | sub: pulh | pulx | pula | pshx | pshh | rts',
    ],
    ['a result left on the stack', calling('pulh | pulx | psha | pshx | pshh | rts')],
    ['an argument after the call', 'jsr sub | fcb $32 | bra end | sub: inc 2,sp | rts'],
    ['a return by JMP', calling('jsr on | rts | on: pulh | pulx | jmp ,x')],
    ["a return to the caller's caller", calling('jsr on | fcb $32 | on: ais #2 | rts')],
    ['a subroutine that ends in RTI', calling('pshx | psha | tpa | psha | rti')],
    ['a handler that ends in RTS', ticking('stay: bra stay', 'pula | tap | pula | pulx | rts')],
    [
      'a handler that goes on unmasked',
      ticking(
        'stay: bra stay',
        'pshh | ldhx #on | pshx | pshh | psha | psha | clra | psha | rti | on: pulh | rti',
      ),
    ],
    [
      'an SWI that drops its argument',
      'psha | swi | bra end | sys: tsx | lda 4,x | sta 5,x | lda 3,x | sta 4,x | lda ,x | sta 1,x | ais #1 | rti | org $FFFC | fdb sys | org $8040',
    ],
  ])('is sound in %s', (_, source) => {
    expect(run(source).events).toEqual([]);
  });

  // The second task's first frame is made by hand. Each keeps its own H, and counts through it.
  const tasks = (save: string, restore: string) => `
    clra | sta $100 | sta $200 | ldhx #$300 | txs | ldhx #second | pshx | pshh | clra | psha | psha | psha | ${save}
    tsx | sthx $82 | ldhx #$360 | txs
    ${ticking(
      'ldhx #$100 | first: bsr count | bra first | second: ldhx #$200 | again: bsr count | bra again | count: inc ,x | rts',
      `${save} | tsx | sthx $84 | ldhx $82 | txs | mov $84,$82 | mov $85,$83 | ${restore} | rti`,
    )}`;

  test('is sound in a switch of tasks, which must keep H too', () => {
    const board = run(tasks('pshh', 'pulh'));
    expect(board.events).toEqual([]);
    expect(board.byte(0x100) * board.byte(0x200)).toBeGreaterThan(0);
    expect(run(tasks('nop', 'nop')).warnings()).toContain('h-not-saved');
  });
});

describe('a handler that changes H', () => {
  const careless = 'ldhx #$200 | bad: rti';

  test.each([
    'loop: lda $80,x | bra loop',
    'loop: ldhx #500 | pause: aix #-1 | cphx #0 | bne pause | bra loop',
    'loop: clrh | ldx #7 | nop | div | bra loop',
    'loop: bsr pause | lda $80,x | bra loop | pause: lda #200 | spin: dbnza spin | rts',
    'loop: wait | lda $80,x | bra loop',
  ])('is named where %s uses it', (main) => {
    const board = run(ticking(main, careless));
    expect(board.events.filter(({ code }) => code === 'h-not-saved')).toMatchObject([
      { address: board.labels.bad, message: expect.stringMatching(/TIMA_OVERFLOW.* to \$02/) },
    ]);
  });

  test.each([
    ['saves it', ticking('loop: lda $80,x | bra loop', 'pshh | ldhx #$200 | pulh | rti')],
    ['leaves it as it was', ticking('loop: lda $80,x | bra loop', 'ldhx #$200 | clrh | rti')],
    [
      'interrupts code that never uses it',
      ticking('loop: inc $80 | incx | bra loop', 'pshh | pula | inca | psha | pulh | rti'),
    ],
    [
      'interrupts code that sets it with interrupts masked',
      ticking('loop: sei | ldhx #$80 | lda ,x | cli | nop | bra loop', careless),
    ],
    [
      'interrupts code that only saves it',
      ticking('loop: pshh | sthx $82 | ldhx $82 | pulh | bra loop', careless),
    ],
    ['uses it itself', ticking('loop: wait | bra loop', 'ldhx #$200 | clr ,x | rti')],
    [
      'is an SWI that gives a result',
      'swi | clr ,x | bra end | sys: ldhx #$200 | rti | org $FFFC | fdb sys | org $8040',
    ],
  ])('is let pass if it %s', (_, source) => {
    expect(run(source).events).toEqual([]);
  });
});

test.each([
  ticking(
    'loop: bsr pause | lda $80,x | bra loop | pause: lda #200 | spin: dbnza spin | rts',
    'ldhx #$200 | rti',
  ),
  ticking('loop: bsr pause | bra loop | pause: nop | rts', 'pshh | pula | inca | psha | pulh | rti'),
  'jsr sub | sub: clra | pause: dbnza pause | lda #$80 | psha | rts | org $8080 | end: bra end',
])('shortcuts and a restore change nothing in %s', (source) => {
  const outcome = (board: TestBoard) => [board.run(0.02).events, board.chip.save()];
  const expected = outcome(boardOf(source, { shortcuts: false }));
  expect(outcome(boardOf(source))).toEqual(expected);
  for (const time of [1100, 1190, 1400]) {
    const board = boardOf(source).run(us(time));
    const goBack = board.save();
    board.run(0.01);
    goBack();
    expect(outcome(board)).toEqual(expected);
  }
});

describe('a write to a read-only register', () => {
  test.each([
    ['ldhx #250 | sthx TBCNT', ['note read-only-tbcnt', 'warning read-only-tbcnt']],
    ['clr TASC | nop | nop | clr TACNTL', ['warning read-only-tacnt']],
    ['mov #1,PCNTH', ['warning read-only-pcnt']],
    ['bset 4,PTD', ['warning read-only-ptd']],
    ['mov #$55,FSR', ['warning read-only-fsr']],
    ['mov #5,ADRL', ['warning read-only-adr']],
    ['bclr 6,SCS1', ['warning read-only-scs1']],
    ['clr PTC | clr PTD | clr SCS1', ['note read-only-ptd', 'note read-only-scs1']],
    ['mov #$C0,SCS1 | clr TACNTL', ['note read-only-scs1', 'note read-only-tacnt']],
    ['ldhx #TASC | fill: clr ,x | incx | cpx #CONFIG | bne fill', []],
    ['ldhx #ADCLK | fill: lda #$1F | sta ,x | decx | cpx #ISCR | bne fill', []],
    ['bclr 7,TASC | bset 1,ISCR | bset 7,PBWC | bset 0,SCC3 | bset 0,SPSCR', []],
  ])('%s', (source, expected) => {
    expect(remarks(run(source))).toEqual(expected);
  });

  test('is a warning where it was meant to clear a fault flag', () => {
    const board = boardOf('idle: brclr 0,FSR,idle | bclr 0,FSR | end: bra end');
    expect(board.setPin(0.002, 'FAULT1', 1).run(0.003).warnings()).toEqual(['read-only-fsr']);
  });
});

test.each([
  ['mov #$1A,TBSC0', ['timer-no-value-tbch0']],
  ['mov #$1A,TBSC0 | clr TBSC | idle: brclr 7,TBSC,idle | nop | nop | sthx TBCH0', []],
  ['mov #$1B,TBSC0', []],
  ['mov #$14,TBSC0', []],
  ['mov #$10,TBSC0', []],
])('a timer channel that was given no value: %s', (source, expected) => {
  expect(run(`ldhx #99 | sthx TBMOD | ${source} | clr TBSC`).warnings()).toEqual(expected);
});

const START_PWM = 'ldhx #50 | sthx PMOD | ldhx #20 | sthx PVAL1 | sthx PVAL3 | bset 1,PCTL1 | bset 0,PCTL1';

describe('no dead time', () => {
  test.each([START_PWM, 'mov #$42,PWMOUT | mov #$43,PWMOUT'])('is a hazard in %s', (source) => {
    const board = run(`bad: clr DEADTM | ${source}`);
    expect(board.events).toMatchObject([{ code: 'pwm-dead-time-zero', address: board.labels.bad }]);
  });

  test('is none where no output takes over from its partner, or the drivers see to it', () => {
    const independent = new TestBoard(`mov #$1D,CONFIG | clr DEADTM | ${START_PWM} | end: bra end`);
    expect(independent.run(0.01).events).toEqual([]);
    expect(run('clr DEADTM | mov #$42,PWMOUT | mov #$40,PWMOUT | mov #$41,PWMOUT').events).toEqual([]);
    expect(run(`mov #1,DEADTM | ${START_PWM}`).events).toEqual([]);
    expect(run(`clr DEADTM | ${START_PWM}`, { needsDeadTime: () => false }).events).toEqual([]);
  });
});

describe('FTACK, with DT3 set and FAULT2 latched', () => {
  const acknowledge = (source: string, IS2 = 5) =>
    boardOf(`mov #2,DEADTM | ${START_PWM} | mov #1,$80 | idle: brclr 2,FSR,idle | ${source} | end: bra end`, {
      pins: { IS2 },
    })
      .setPin(us(2000), 'FAULT2', 1)
      .setPin(us(2005), 'FAULT2', 0)
      .run(0.003);

  test.each([
    'bad: bset 0,FTACK',
    'bad: bclr 0,FTACK',
    'lda FTACK | ora #$41 | bad: sta FTACK',
    'lda FTACK | ora $80 | bad: sta FTACK',
    'lda #1 | ora FTACK | bad: sta FTACK',
  ])('frees it unasked in %s', (source) => {
    const board = acknowledge(source);
    expect(board.ofKind('warning')).toMatchObject([
      {
        code: 'pwm-ftack-rmw',
        address: board.labels.bad,
        message: expect.stringContaining('DT3 back as FTACK2'),
      },
    ]);
    expect(acknowledge(source, 0).warnings()).toEqual([]);
  });

  test.each([
    'bset 2,FTACK',
    'bset 0,FTACK | bset 2,FTACK',
    'lda FTACK | ora #$55 | sta FTACK',
    'lda FTACK | and #$40 | ora #1 | sta FTACK',
    'lda FTACK | mov #4,FTACK',
    'lda FTACK | lda #4 | sta FTACK',
  ])('does as asked in %s', (source) => {
    expect(acknowledge(source).warnings()).toEqual([]);
  });
});

describe('a fault pin that is high since reset', () => {
  const drive = `mov #2,DEADTM | ${START_PWM}`;

  test.each([1, 3])('is named where FAULT%i leaves its outputs on', (n) => {
    expect(run(drive, { pins: { [`FAULT${n}`]: 5 } }).warnings()).toEqual([`pwm-fault${n}-high-since-reset`]);
  });

  test('is not where the outputs stay off, or the pin falls first', () => {
    expect(run(drive, { pins: { FAULT2: 5 } }).events).toEqual([]);
    expect(run(`bset 7,PCTL1 | ${drive}`, { pins: { FAULT1: 5 } }).events).toEqual([]);
    expect(run('clr DISMAP | mov #2,DEADTM | mov #$41,PWMOUT', { pins: { FAULT1: 5 } }).events).toEqual([]);
    const waits = boardOf(`idle: brset 1,FSR,idle | ${drive} | end: bra end`, { pins: { FAULT1: 5 } });
    expect(waits.setPin(0.002, 'FAULT1', 0).run(0.005).events).toEqual([]);
  });
});

test.each([
  ['bsr convert | bsr convert | lda ADRL', ['warning adc-coco-not-cleared']],
  ['bsr convert | clrx | bsr convert | lda ADRL', ['note adc-coco-not-cleared']],
  ['bsr convert | bsr convert | bsr convert | lda ADRL', ['warning adc-coco-not-cleared']],
  ['bsr convert | bsr convert | bsr pause | lda ADRL', ['note adc-coco-not-cleared']],
  ['bsr convert | lda ADRL | bsr convert | lda ADRL', []],
  ['bsr convert | clr ADSCR | bsr pause | lda ADSCR | lda ADRL', []],
  ['bsr convert | bset 0,ADSCR | bsr pause | lda ADRL', []],
  ['clr ADSCR | bsr convert | lda ADRL', []],
])('ADSCR written while COCO may be set: %s', (source, expected) => {
  const routines =
    'convert: stx ADSCR | incx | poll: brclr 7,ADSCR,poll | rts | pause: lda #20 | spin: dbnza spin | rts';
  expect(remarks(run(`mov #$10,ADCLK | ${source} | bra end | ${routines}`))).toEqual(expected);
});

describe('a reset loop', () => {
  const explain = (source: string, pin: string, pulses: number[], end: number) => {
    const board = boardOf(source);
    for (const time of pulses) board.setPin(time, pin, 0).setPin(time + us(20), pin, 1);
    return board.run(end).chip.explainIdle();
  };
  const crashesOnIrq = 'idle: bih idle | fcb $32';

  test('is not a few presses of the button, nor crashes that have stopped', () => {
    expect(explain('end: bra end', 'RST', [0.01, 0.11], 0.12)).toMatch(/never enabled.*reset 2 times/);
    expect(explain('end: bra end', 'RST', [0.01, 0.02, 0.03], 0.035)).not.toContain('loop');
    expect(explain(crashesOnIrq, 'IRQ', [0.01, 0.11], 0.12)).not.toContain('loop');
    expect(explain(crashesOnIrq, 'IRQ', [0.01, 0.02, 0.03], 0.045)).not.toContain('loop');
  });

  test('is a watchdog that keeps biting, inside the chip or outside', () => {
    expect(new TestBoard('end: bra end').run(0.19).chip.explainIdle()).toContain('reset loop: 2 resets');
    expect(explain('end: bra end', 'RST', [0.01, 0.02, 0.03, 0.04, 0.05], 0.055)).toContain('reset loop');
  });
});
