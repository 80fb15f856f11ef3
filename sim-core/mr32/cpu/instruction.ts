import { Op } from './execute.ts';

/** The instruction at one address, decoded once into the form that the instruction loop wants. */
export class Instruction {
  op = Op.Undecoded;
  cycles = 0;
  /** Its operand is at `offset` + (H:X & `indexMask`) + (SP & `stackMask`). */
  offset = 0;
  indexMask = 0;
  stackMask = 0;
  /** Cell.ReadTraps if it reads one byte there, otherwise 0. */
  readTraps = 0;
  /** The flags among N and Z that follow its result, and V if it clears that. */
  flags = 0;
  /** Two values whose meaning depends on `op`; see decode.ts. */
  mask = 0;
  operand = 0;
  next: Instruction = this;
  /** Where it branches to, if that is fixed. */
  target: Instruction = this;
  /** The instants of its first read and its last write, in cycles from its start. `writeAt` is 0 if it has none. */
  readAt = 0;
  writeAt = 0;
  mnemonic = '';

  constructor(public address: number) {}
}
