import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { registerHeader } from './c-header.ts';

test('the shipped mr32.h is current', () => {
  const shipped = readFileSync(
    new URL('../../../scenarios/firmware/include/mr32.h', import.meta.url),
    'utf8',
  );
  expect(shipped).toBe(registerHeader());
});

test('it has the addresses, masks and vectors of the data sheet', () => {
  const header = registerHeader().replace(/ +/g, ' ');
  for (const line of [
    '__at(0x002A) uint16_t PVAL1;',
    '__at(0x005B) uint8_t TBCH1L;',
    '__at(0xFE08) uint8_t FLCR;',
    '#define PCTL1_LDOK 0x02',
    '#define FTACK_FTACK2 0x04',
    '#define FTACK_DT3 0x04',
    '#define VECTOR_PWM 8',
    '#define VECTOR_SCI_TRANSMIT 22',
  ])
    expect(header).toContain(`${line}\n`);
});
