import { Op } from './layout.ts';

/** What an instruction does with the H register. Saving it, or stepping H:X, does not count. */
export enum HUse {
  None,
  Reads,
  Overwrites,
}

/** What the chip knows of the instruction at one address. The kernel has its own form of it. */
export class Instruction {
  op = Op.Undecoded;
  h = HUse.None;
  mnemonic = '';
  cycles = 0;
  /** The address that follows it, and the one that it branches to, if that is fixed. */
  next = 0;
  target = 0;

  constructor(readonly address: number) {}
}
