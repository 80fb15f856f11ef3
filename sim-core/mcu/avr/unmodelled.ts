import type { CPU } from 'avr8js';
import { aroundWrite } from './avr8js.ts';

export type Warn = (code: string, message: string) => void;

/** Each feature with the register, and the bits in it, that firmware sets in order to use it. */
const FEATURES: [code: string, feature: string, address: number, bits: number][] = [
  ['usart', 'The USART', 0xc1, 0x18],
  ['spi', 'The SPI', 0x4c, 0x40],
  ['twi', 'The two-wire interface', 0xbc, 0x04],
  ['eeprom', 'The EEPROM', 0x3f, 0x0b],
  ['watchdog', 'The watchdog', 0x60, 0x48],
  ['clock-prescaler', 'The clock prescaler', 0x61, 0x0f],
  ['comparator', 'The analog comparator', 0x50, 0x4f],
  ['self-programming', 'Self-programming', 0x57, 0x01],
  ['input-capture', "Timer 1's input capture", 0x6f, 0x20],
  ['asynchronous-timer', "Timer 2's own oscillator", 0xb6, 0x20],
  ['prescaler-reset', "Holding or resetting the timers' prescalers", 0x43, 0x83],
  ['adc-trigger', "The ADC's auto trigger", 0x7a, 0x20],
  ['sleep-mode', 'A sleep mode other than idle', 0x53, 0x0e],
];

const UCSR0A = 0xc0;
const UDRE0 = 0x20;

export function warnOfUnmodelled(cpu: CPU, warn: Warn): void {
  for (const [code, feature, address, bits] of FEATURES) {
    aroundWrite(cpu, address, (value, write) => {
      if (value & bits) warn(`avr-${code}`, `${feature} is not modelled on the ATmega328P.`);
      write(value);
    });
  }
  // The transmit buffer always reads as empty, so that firmware that prints still runs.
  cpu.data[UCSR0A] = UDRE0;
  aroundWrite(cpu, UCSR0A, (value, write) => write(value | UDRE0));
}
