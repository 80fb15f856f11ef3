import type { CPU } from 'avr8js';
import type { RegisterPort } from '../controller.ts';

/** Data-memory addresses. The counters are left out, since avr8js cannot show one without moving it on. */
const BYTES = {
  Ports: {
    PINB: 0x23,
    DDRB: 0x24,
    PORTB: 0x25,
    PINC: 0x26,
    DDRC: 0x27,
    PORTC: 0x28,
    PIND: 0x29,
    DDRD: 0x2a,
    PORTD: 0x2b,
  },
  Interrupts: { PCIFR: 0x3b, EIFR: 0x3c, EIMSK: 0x3d, PCICR: 0x68, EICRA: 0x69 },
  Timer0: { TIFR0: 0x35, TCCR0A: 0x44, TCCR0B: 0x45, OCR0A: 0x47, OCR0B: 0x48, TIMSK0: 0x6e },
  Timer1: { TIFR1: 0x36, TIMSK1: 0x6f, TCCR1A: 0x80, TCCR1B: 0x81 },
  Timer2: { TIFR2: 0x37, TIMSK2: 0x70, TCCR2A: 0xb0, TCCR2B: 0xb1, OCR2A: 0xb3, OCR2B: 0xb4 },
  ADC: { ADCSRA: 0x7a, ADMUX: 0x7c },
};
const WORDS = { Timer1: { ICR1: 0x86, OCR1A: 0x88, OCR1B: 0x8a }, ADC: { ADC: 0x78 } };

const REGISTERS = [BYTES, WORDS].flatMap((groups, index) =>
  Object.entries(groups).flatMap(([group, addresses]) =>
    Object.entries<number>(addresses).map(([name, address]) => ({ name, address, size: index + 1, group })),
  ),
);

export const registerPort = ({ data, dataView }: CPU): RegisterPort => ({
  list: REGISTERS,
  peek: ({ address, size }) => (size === 1 ? data[address] : dataView.getUint16(address, true)),
});
