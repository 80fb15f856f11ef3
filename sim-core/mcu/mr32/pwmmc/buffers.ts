import { mapRegister, withHighByte, withLowByte, type Chip } from '../parts/module.ts';
import { MODULUS } from './control-registers.ts';
import type { PwmmcParts } from './parts.ts';

const PCTL2_BITS = 0xdf;

/** The registers that wait for a reload point. They read back as written, whatever is in use (12.9.2). */
export function mapBuffers(chip: Chip, { registers, loadWatch }: PwmmcParts): void {
  const written = (): void => {
    if (!loadWatch.waiting) loadWatch.startWaiting(chip.instructionAddress);
  };
  mapRegister(chip, 'PCTL2', {
    peek: () => registers.pctl2,
    write: (value) => {
      registers.pctl2 = value & PCTL2_BITS;
      written();
    },
  });
  const mapWord = (name: string, index: number, highBits: number): void => {
    const store = (word: number): void => {
      registers.words[index] = word;
      written();
    };
    mapRegister(chip, `${name}H`, {
      peek: () => registers.words[index] >> 8,
      write: (value) => store(withHighByte(registers.words[index], value & highBits)),
    });
    mapRegister(chip, `${name}L`, {
      peek: () => registers.words[index] & 0xff,
      write: (value) => store(withLowByte(registers.words[index], value)),
    });
  };
  for (let output = 0; output < 6; output++) mapWord(`PVAL${output + 1}`, output, 0xff);
  mapWord('PMOD', MODULUS, 0x0f);
}
