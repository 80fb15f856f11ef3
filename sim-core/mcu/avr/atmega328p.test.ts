import { describe, expect, it } from 'vitest';
import { uniform } from '../../base/random.ts';
import type { Firmware } from '../../firmware/firmware.ts';
import { World } from '../contract/world.ts';
import { FLOATING, type ControllerSetup, type Level } from '../controller.ts';
import { loadAtmega328p } from './atmega328p.ts';
import { assemble, imageOf } from './testing/assemble.ts';

const create = await loadAtmega328p();
const HALT = 'halt: rjmp halt';
const RAM = 0x800100;

/** At 1 Hz, so that times are clock cycles. */
const chip = (program: string | Firmware, setup: Partial<ControllerSetup> = {}) =>
  new World(create, {
    firmware: typeof program === 'string' ? assemble(`${program} | ${HALT}`) : program,
    crystal: 1,
    ...setup,
  });
const byte = (world: World, address: number) => world.controller.memory!.peek(address);
const register = ({ controller }: World, name: string) =>
  controller.registers!.peek(
    controller.registers!.list.find((each) => each.name === name)!,
    controller.time,
  );
const warnings = (world: World) => world.events('warning').map(({ code }) => code);

/** The lengths of the last whole pulse and gap. */
function highAndLow(world: World, pin: string) {
  const [first, second, third] = world.edges(pin).slice(-3);
  const spans = [second.time - first.time, third.time - second.time];
  return first.level === 1 ? spans : spans.reverse();
}

describe('the timers', () => {
  it.each([1, 2, 100, 254])('make phase-correct PWM of %i / 255, as the data sheet has it', (value) => {
    const world = chip(`OCR0A = ${value} | TCCR0A = 0x81 | TCCR0B = 1 | DDRD = 0x40`).run(3000);
    expect(highAndLow(world, 'OC0A')).toEqual([2 * value, 510 - 2 * value]);
  });

  it.each([
    [0, 0],
    [255, 1],
  ])('hold the pin with a phase-correct value of %i', (value, level) => {
    const edges = chip(`OCR0A = ${value} | TCCR0A = 0x81 | TCCR0B = 1 | DDRD = 0x40`).run(5000).edges('OC0A');
    expect([edges.at(-1)!.level, edges.at(-1)!.time < 1100]).toEqual([level, true]);
  });

  it('make fast PWM one clock shorter than the data sheet, and warn where that leaves no pulse to shorten', () => {
    const fast = (value: number) =>
      chip(`OCR0A = ${value} | TCCR0A = 0x83 | TCCR0B = 2 | DDRD = 0x40`).run(9000);
    expect([highAndLow(fast(3), 'OC0A'), fast(3).controller.pwmPeriod!(), warnings(fast(3))]).toEqual([
      [24, 2024],
      2048,
      [],
    ]);
    expect(highAndLow(fast(255), 'OC0A')).toEqual([2040, 8]);
    expect(fast(0).edges('OC0A').at(-1)!.level).toBe(1);
    expect(warnings(fast(0))).toEqual(['avr-fast-pwm-zero']);
  });

  it('clear only the flags that are written as 1', () => {
    expect(
      register(
        chip('OCR0A = 5 | OCR0B = 6 | TCCR0B = 1 | ldi r17, 9 | wait: dec r17 | brne wait | TIFR0 = 2').run(
          99,
        ),
        'TIFR0',
      ),
    ).toBe(4);
  });

  it('count edges on a clock pin, also after a restore', () => {
    const program = assemble('TCCR0B = 7 | loop: lds r16, TCNT0 | sts 0x100, r16 | rjmp loop');
    const [first, second] = [chip(program), chip(program)];
    for (let n = 0; n < 10; n++) first.set(20.5 + 10 * n, 'T0', (1 - (n % 2)) as Level);
    second.follow(first.run(55));
    second.controller.restore(first.controller.save());
    expect(byte(second.run(200), RAM)).toBe(5);
  });

  it('give the same edges and counts with and without shortcuts, under random writes', () => {
    const names = [
      'TCCR0A',
      'TCCR0B',
      'TCNT0',
      'OCR0A',
      'OCR0B',
      'TCCR1A',
      'TCCR1B',
      'TCNT1L',
      'OCR1AL',
      'OCR1BL',
      'ICR1L',
    ];
    let edges = 0;
    for (let seed = 0; seed < 12; seed++) {
      const below = (limit: number, n: number, stream: number) =>
        Math.floor(limit * uniform(seed, stream, n));
      const steps = Array.from({ length: 150 }, (_, n) => {
        const name = names[below(names.length, n, 0)];
        const value = /TCCR.B/.test(name)
          ? 8 * below(4, n, 1) + [1, 1, 2, 0][below(4, n, 2)]
          : below(256, n, 1);
        const reads =
          'lds r16, TCNT0 | add r18, r16 | lds r16, TCNT1L | add r18, r16 | lds r16, TIFR0 | add r18, r16';
        return `${name} = ${value} | ldi r17, ${1 + below(99, n, 3)} | wait${n}: dec r17 | brne wait${n} | ${n % 3 ? 'nop' : reads}`;
      });
      const program = `DDRB = 6 | DDRD = 0x60 | ${steps.join(' | ')} | sts 0x100, r18`;
      const [quick, plain] = [true, false].map((shortcuts) => chip(program, { shortcuts }).run(30_000));
      expect([quick.log, byte(quick, RAM)]).toEqual([plain.log, byte(plain, RAM)]);
      edges += plain.log.length;
    }
    expect(edges).toBeGreaterThan(1000);
  });
});

describe('the ADC', () => {
  it('holds its input 13.5 clocks into its first conversion and 1.5 into later ones', () => {
    const wait = (label: string) => `${label}: lds r17, ADCSRA | sbrc r17, 6 | rjmp ${label}`;
    const world = chip(`ADMUX = 0x43 | ADCSRA = 0xC4 | ${wait('first')} | ADCSRA = 0xC4 | DDRB = 1`);
    world.volts = () => 1.25;
    const [first, second] = world.run(1000).edges('ADC3');
    const secondStart = world.edges('PB0')[0].time - 3;
    expect([first.time - 4, second.time - secondStart, register(world, 'ADC')]).toEqual([
      13.5 * 16,
      1.5 * 16,
      256,
    ]);
  });

  it('clears ADIF on a written 1 and keeps it on a 0', () => {
    const flagAfter = (value: number) =>
      register(
        chip(`ADCSRA = 0xC1 | wait: lds r17, ADCSRA | sbrs r17, 4 | rjmp wait | ADCSRA = ${value}`).run(200),
        'ADCSRA',
      );
    expect([flagAfter(0x81), flagAfter(0x91)]).toEqual([0x91, 0x81]);
  });
});

describe('an interrupt', () => {
  const SET_UP = 'DDRB = 1 | PCMSK2 = 0x80 | PCICR = 4 | SMCR = 1';
  const HANDLER = 'change: sbi 3, 0 | reti';
  const toggles = (body: string, time: number) =>
    chip(assemble(`${SET_UP} | ${body} | ${HANDLER}`, { 5: 'change' }))
      .set(time, 'PD7', 1)
      .run(300)
      .edges('PB0')
      .slice(1);

  it('is entered in 4 cycles, or 8 from sleep, and its vector takes 3', () => {
    expect(toggles(`sei | ${'nop | '.repeat(200)} ${HALT}`, 99.5)).toMatchObject([{ time: 107 }]);
    expect(toggles(`sei | sleep | ${HALT}`, 99.5)).toMatchObject([{ time: 111 }]);
  });

  it('waits for the instruction after SEI', () => {
    const wait = 'ldi r17, 30 | wait: dec r17 | brne wait';
    expect(toggles(`${wait} | sei | cli | ${HALT}`, 50)).toEqual([]);
    expect(toggles(`${wait} | sei | nop | cli | ${HALT}`, 50)).toHaveLength(1);
  });

  it('on INT0 is a trip only where the board calls the pin FAULT', () => {
    const program = assemble(`DDRB = 1 | EICRA = 3 | EIMSK = 1 | sei | ${HALT} | off: sts DDRB, r1 | reti`, {
      1: 'off',
    });
    const [plain, fault] = ['INT0', 'FAULT'].map((pin) => chip(program).set(50, pin, 1).run(100));
    expect([plain.edges('PB0').at(-1)!.level, plain.events('trip'), plain.events('handler')]).toEqual([
      FLOATING,
      [],
      [],
    ]);
    expect(fault.events('trip')).toMatchObject([{ time: fault.edges('PB0').at(-1)!.time }]);
    expect(fault.controller.explainIdle!()).toContain('FAULT has been raised');
  });
});

describe('memory', () => {
  it('takes presets in FLASH at once, and in RAM after start-up where there is no main', () => {
    const presets = [
      { address: 0x200, bytes: [7] },
      { address: RAM, bytes: [9] },
    ];
    const world = chip('0x100 = 1', { presets });
    expect([byte(world, 0x200), byte(world.run(21_000), RAM)]).toEqual([7, 9]);
  });

  it('undoes a write to FLASH on a restore', () => {
    const world = chip('call main | main: nop').run(50);
    const state = world.controller.save();
    world.controller.memory!.write({ address: 0x200, bytes: [7] });
    expect(byte(world.run(99), 0x200)).toBe(7);
    world.controller.restore(state);
    expect(byte(world, 0x200)).toBe(0xff);
  });

  it('neither shows nor writes a value while a handler has come between its bytes', () => {
    const program = assemble(
      `call main | main: OCR0A = 36 | TCCR0A = 2 | TCCR0B = 1 | TIMSK0 = 2 | sei
       loop: inc r20 | sts 0x100, r20 | sts 0x101, r20
       lds r21, 0x102 | lds r22, 0x103 | eor r21, r22 | or r23, r21 | sts 0x104, r23 | rjmp loop
       tick: rcall inner | reti | inner: ret`,
      { 14: 'tick' },
    );
    const world = chip(program);
    const { memory } = world.controller;
    const differences = new Set<number>();
    memory!.watch(RAM, 2, () => differences.add(byte(world, RAM) - byte(world, RAM + 1)));
    for (let n = 1; n < 200; n++) world.at(101 * n, () => memory!.write({ address: RAM + 2, bytes: [n, n] }));
    expect([byte(world.run(21_000), RAM + 2), byte(world, RAM + 4), differences]).toEqual([
      199,
      0,
      new Set([0]),
    ]);
  });
});

describe('what is not modelled', () => {
  it.each([
    ['UCSR0B = 8', 'avr-usart'],
    ['WDTCSR = 8', 'avr-watchdog'],
    ['ADCSRA = 0xA0', 'avr-adc-trigger'],
    ['SMCR = 5', 'avr-sleep-mode'],
    ['ADMUX = 0xC8 | ADCSRA = 0xC0', 'avr-temperature'],
  ])('gets one warning: %s', (statement, code) => {
    expect(warnings(chip(`${statement} | ${statement}`).run(200))).toEqual([code]);
  });

  it('does not hold up firmware that prints', () => {
    const world = chip('UCSR0A = 2 | wait: lds r17, UCSR0A | sbrs r17, 5 | rjmp wait | DDRB = 1');
    expect(world.run(50).edges('PB0')).toHaveLength(1);
  });
});

describe('an image', () => {
  const at = (address: number) => ({
    ...imageOf(Uint8Array.of(0, 0)),
    segments: [{ address, bytes: Uint8Array.of(0, 0) }],
  });

  it.each([
    [0x8000, 'test.hex: The image has bytes up to 0x8001'],
    [0x7e00, 'test.hex: The image has no code at address 0'],
  ])('with bytes only at %i is refused', (address, message) => {
    expect(() => chip(at(address))).toThrow(message);
  });
});
