import { M, PTY } from './bits.ts';

/** Ticks of the receiver's sampling clock, RT1 to RT16 (13.3.3.3). */
export const TICKS_PER_BIT = 16;

/** With the parity bit, if there is one (table 13-4). */
export const characterBits = (scc1: number): number => (scc1 & M ? 9 : 8);

export const frameTicks = (scc1: number): number => (characterBits(scc1) + 2) * TICKS_PER_BIT;

export function countOnes(bits: number): number {
  let ones = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) ones++;
  return ones;
}

/** `character` with its top bit replaced by the parity of the others. */
export function withParity(character: number, scc1: number): number {
  const top = characterBits(scc1) - 1;
  const data = character & ((1 << top) - 1);
  return data | (((countOnes(data) + (scc1 & PTY)) & 1) << top);
}
