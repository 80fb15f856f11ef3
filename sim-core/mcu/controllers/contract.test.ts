import { describe, expect, it } from 'vitest';
import { loadAtmega328p } from '../avr/atmega328p.ts';
import { assemble as assembleAvr, imageOf } from '../avr/testing/assemble.ts';
import { contractChecks, type Subject } from '../contract/suite.ts';
import type { Controller, ControllerFactory, Outside } from '../controller.ts';
import { createMr32 } from '../mr32/index.ts';
import { assemble as assembleHc08 } from '../mr32/testing/assemble.ts';

const hc08Program = assembleHc08(`
        mov #$1D,CONFIG | clr $80 | clr $81 | clr $82 | clr $83 | clr $84 | clr $85 | clr $86 | clr $87
  main: clr PMODH | mov #50,PMODL | mov #20,PVAL1L | bset 1,PCTL1 | bset 0,PCTL1 | mov #$02,FCR
        mov #$10,ADCLK | mov #$20,ADSCR | clr PTA | mov #$02,DDRA | cli
  loop: lda PTA | lsla | and #$02 | sta PTA
        mov ADRL,$80
        lda $83 | add #1 | sta $83 | lda $82 | adc #0 | sta $82
        lda $84 | eor $85 | ora $86 | sta $86
        bra loop
  fault: clr FCR | rti
        org $FFF6 | fdb fault`);

const mr32: Subject = {
  create: createMr32,
  firmware: hc08Program,
  crystal: 4e6,
  pins: { pwm: 'PWM1', fault: 'FAULT1', input: 'PTA0', echo: 'PTA1', analog: 'ATD0' },
  addresses: { reading: 0x80, counter: 0x82, setting: 0x84, torn: 0x86 },
  tripWithin: 3e-6,
  imageOf: (bytes) => ({
    ...hc08Program,
    functions: [],
    segments: [
      { address: 0x8000, bytes },
      { address: 0xfffe, bytes: Uint8Array.of(0x80, 0x00) },
    ],
  }),
};

const avrProgram = assembleAvr(
  `     0x104 = 0 | 0x105 = 0 | call main
  main: ICR1H = 1 | ICR1L = 0x90 | OCR1AH = 0 | OCR1AL = 160 | TCCR1A = 0x82 | TCCR1B = 0x11 | DDRB = 2
        EICRA = 3 | EIMSK = 1 | ADMUX = 0x60 | DDRD = 2 | sei
  loop: lds r16, PIND | add r16, r16 | andi r16, 2 | sts PORTD, r16
        ADCSRA = 0xC4 | lds r16, ADCH | sts 0x100, r16
        lds r24, 0x102 | lds r25, 0x103 | adiw r24, 1 | sts 0x103, r25 | sts 0x102, r24
        lds r16, 0x104 | lds r17, 0x105 | eor r16, r17 | or r18, r16 | sts 0x106, r18
        rjmp loop
  fault: sts DDRB, r1 | reti`,
  { 1: 'fault' },
);

const avr: Subject = {
  create: await loadAtmega328p(),
  firmware: {
    ...avrProgram,
    variables: ['reading', 'counter', 'setting', 'torn'].map((name, n) => ({
      name,
      address: 0x800100 + 2 * n,
    })),
  },
  crystal: 8e6,
  pins: { pwm: 'OC1A', fault: 'FAULT', input: 'PD0', echo: 'PD1', analog: 'ADC0' },
  tripWithin: 1.5e-6,
  imageOf,
};

describe.each([
  ['the MR32', mr32],
  ['the ATmega328P', avr],
])('%s', (_, subject) => {
  const checks = contractChecks(subject);
  it('gets every check', () => expect(checks).toHaveLength(18));
  for (const { name, run } of checks) it(name, run);
});

describe('a controller that breaks the contract fails it', () => {
  const changed =
    (change: (controller: Controller) => object): ControllerFactory =>
    (outside, setup) => {
      const controller = createMr32(outside, setup);
      return Object.assign(controller, change(controller));
    };
  const through =
    (change: (outside: Outside) => Partial<Outside>): ControllerFactory =>
    (outside, setup) => {
      const bound = new Proxy(change(outside), {
        get: (own, key: keyof Outside) => own[key] ?? outside[key].bind(outside),
      });
      return createMr32(bound as Outside, setup);
    };

  it.each<[string, RegExp, ControllerFactory]>([
    ['with every event before', /passed over|before/, through(() => ({ nextEventTime: () => Infinity }))],
    ['reports the trip', /trips/, through(() => ({ report: () => {} }))],
    [
      'converts the voltage',
      /reading/,
      through((outside) => ({ analog: (...at) => outside.analog(...at) * 0.9 })),
    ],
    ['PWM edges', /period/, changed(() => ({ pwmPeriod: () => 1e-3 }))],
    ['saved at 0.0005 s', /went back|restored/, changed(() => ({ restore: () => {} }))],
    ['presets', /setting/, changed(({ memory }) => ({ memory: { ...memory, write: () => {} } }))],
    ['watched', /carr/, changed(({ memory }) => ({ memory: { ...memory, watch: () => () => {} } }))],
  ])('%s', (part, message, create) => {
    expect(contractChecks({ ...mr32, create }).find(({ name }) => name.includes(part))!.run).toThrow(message);
  });
});
