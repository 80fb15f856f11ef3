import { Op } from './execute.ts';

/** The instruction at one address, decoded once into the form that the instruction loop wants. */
export class Instruction {
  op = Op.Undecoded;
  cycles = 0;
  /** Its operand is at `offset` + (H:X & `indexMask`) + (SP & `stackMask`). */
  offset = 0;
  indexMask = 0;
  stackMask = 0;
  /** The instants of its first read and first write, counted from its end. `readAt` is 0 if it has none. */
  readAt = 0;
  writeAt = 0;
  /** Two values whose meaning depends on `op`; see decode.ts. */
  mask = 0;
  operand = 0;
  next: Instruction = this;
  /** Where it branches to, if that is fixed. */
  target: Instruction = this;
  mnemonic = '';

  constructor(public address: number) {}
}
