import { assemble as assembleText } from 'avr8js/dist/cjs/utils/assembler.js';
import type { Firmware } from '../../../firmware/firmware.ts';

/** Data-memory addresses, from the ATmega328P's register summary. */
const REGISTERS: Record<string, number> = {
  ...{ PINB: 0x23, DDRB: 0x24, PORTB: 0x25, PIND: 0x29, DDRD: 0x2a, PORTD: 0x2b },
  ...{
    EIMSK: 0x3d,
    EICRA: 0x69,
    PCICR: 0x68,
    PCMSK2: 0x6d,
    SMCR: 0x53,
    WDTCSR: 0x60,
    UCSR0A: 0xc0,
    UCSR0B: 0xc1,
  },
  ...{ TIFR0: 0x35, TCCR0A: 0x44, TCCR0B: 0x45, TCNT0: 0x46, OCR0A: 0x47, OCR0B: 0x48, TIMSK0: 0x6e },
  ...{
    TCCR1A: 0x80,
    TCCR1B: 0x81,
    TCNT1L: 0x84,
    ICR1L: 0x86,
    ICR1H: 0x87,
    OCR1AL: 0x88,
    OCR1AH: 0x89,
    OCR1BL: 0x8a,
  },
  ...{ ADCL: 0x78, ADCH: 0x79, ADCSRA: 0x7a, ADMUX: 0x7c },
};

export const imageOf = (bytes: Uint8Array, main?: number): Firmware => ({
  files: ['test.hex'],
  hash: '',
  segments: [{ address: 0, bytes }],
  byteOrder: 'little',
  variables: [],
  functions: main === undefined ? [] : [{ name: 'main', start: main, end: main + 2 }],
  lines: [],
  warnings: [],
});

/**
 * Statements are parted by new lines or `|`. `NAME = 5` stores to a register, through r16 and in three cycles.
 * `handlers` gives the label for each vector number; with any, the reset vector's jump takes three cycles.
 */
export function assemble(source: string, handlers: Record<number, string> = {}): Firmware {
  const vectors =
    Object.keys(handlers).length > 0
      ? Array.from({ length: 26 }, (_, n) => `jmp ${handlers[n] ?? 'start'}`)
      : [];
  const text = [...vectors, 'start:', source]
    .join('\n')
    .replace(/(\w+) = (\w+)/g, 'ldi r16, $2 | sts $1, r16')
    .replace(/\|/g, '\n')
    .replace(/\w+/g, (word) => String(REGISTERS[word] ?? word));
  const { bytes, errors, labels } = assembleText(text);
  if (errors.length > 0) throw new Error(errors.join('\n'));
  return imageOf(bytes, labels.main);
}
