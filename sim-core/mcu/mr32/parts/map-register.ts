import type { Chip, Register } from '../module.ts';
import { registerAddress } from '../registers.ts';

/** Without `read`, reading has no side effect; without `write`, the register is read-only. */
export function mapRegister(
  chip: Chip,
  name: string,
  { peek, read = peek, write }: Pick<Register, 'peek'> & Partial<Register>,
): void {
  chip.mapRegister(registerAddress(name), { read, peek, write });
}

export const withHighByte = (word: number, byte: number): number => (byte << 8) | (word & 0xff);
export const withLowByte = (word: number, byte: number): number => (word & 0xff00) | byte;
