import type { RegisterInfo } from '../controller.ts';
import { hex } from '../../firmware/hex-record.ts';
import { REGISTERS } from './device/registers.ts';
import { INTERRUPT_NAMES, RESET_VECTOR, SWI_VECTOR, vectorAddress } from './device/vectors.ts';

const PREAMBLE = `/* MC68HC908MR32 and MR16 registers for SDCC.
 * Generated from Dyno08's register table by \`npm run docs\`: do not edit.
 *
 * A bit mask is named REGISTER_BIT:  PCTL1 |= PCTL1_LDOK;
 * A handler names its vector:        void on_reload(void) __interrupt(VECTOR_PWM) { ... }
 *
 * A pair such as PVAL1H and PVAL1L is also one 16-bit register, PVAL1. The timers and the ADC need the
 * high byte accessed first. C does not promise that order; READ_PAIR and WRITE_PAIR do.
 */
#ifndef MR32_H
#define MR32_H

#include <stdint.h>

/* SDCC 4.2's debug data gives a volatile or const integer the wrong sign, unless it has met the plain type
 * first. This takes no memory. */
__data __at(0x0000) struct {
  int8_t a; uint8_t b; int16_t c; uint16_t d; int e; unsigned f; int32_t g; uint32_t h;
} mr32_plain_types;

/* The destination is a uint16_t variable. */
#define READ_PAIR(destination, name) \\
  do { \\
    uint8_t mr32_high = name##H; \\
    (destination) = ((uint16_t)mr32_high << 8) | name##L; \\
  } while (0)
#define WRITE_PAIR(name, value) \\
  do { \\
    uint16_t mr32_value = (value); \\
    name##H = (uint8_t)(mr32_value >> 8); \\
    name##L = (uint8_t)mr32_value; \\
  } while (0)

#define ENABLE_INTERRUPTS() __asm__("cli")
#define DISABLE_INTERRUPTS() __asm__("sei")
#define WAIT_FOR_INTERRUPT() __asm__("wait")
#define SERVICE_COP() (COPCTL = 0)`;

const define = (name: string, value: string): string => `#define ${name.padEnd(20)} ${value}`;

function registerLines({ name, address, size, bits = [] }: RegisterInfo): string[] {
  const masks = bits.flatMap((names, place) =>
    names
      .split('/')
      .filter((bit) => bit !== '')
      .map((bit) => define(`${name}_${bit}`, `0x${hex(0x80 >> place, 2)}`)),
  );
  // Declared variables, unlike casts of addresses, let SDCC use BSET, BCLR, BRSET and BRCLR.
  const space = address < 0x100 ? '__data' : '__xdata';
  return [`volatile ${space} __at(0x${hex(address, 4)}) uint${8 * size}_t ${name};`, ...masks];
}

/** SDCC's `__interrupt(n)` fills the vector at $FFFE - 2n. */
const vectorLine = (name: string, address: number): string =>
  define(`VECTOR_${name}`, String((RESET_VECTOR - address) / 2));

/** The text of mr32.h. */
export function registerHeader(): string {
  const groups = [...new Set(REGISTERS.map((register) => register.group))].map((group) => [
    `/* ${group} */`,
    ...REGISTERS.filter((register) => register.group === group).flatMap(registerLines),
  ]);
  const vectors = [
    '/* Numbers for __interrupt(), highest priority first */',
    vectorLine('SWI', SWI_VECTOR),
    ...INTERRUPT_NAMES.map((name, source) => vectorLine(name, vectorAddress(source))),
  ];
  return [PREAMBLE, ...[...groups, vectors].map((lines) => lines.join('\n')), '#endif\n'].join('\n\n');
}
