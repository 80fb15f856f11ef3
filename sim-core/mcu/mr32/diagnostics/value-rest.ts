import type { Core } from '../core/core.ts';
import { Op } from '../cpu/layout.ts';

// An 8-bit CPU reads and writes a wider value a byte at a time. Compiled code does not call, return or loop
// between those bytes, so such an instruction, a seam, is a safe place to look at the value or to change it.
// Only a loop that copies a byte in each round breaks that rule, and it gives itself away: it touches a
// different part of the value from one seam to the next, until a wider loop takes over.

/** Bus cycles after which a handler that has not returned is taken to be the program. */
const PATIENCE = 8192;
/** Instructions after the last byte of a value, in code that runs straight on. */
const QUIET_INSTRUCTIONS = 4;
const UNKNOWN = -1;

/** Follows the firmware's accesses to one value. */
export interface Use {
  /** One bit for each byte: all of them, those touched since the last seam, and those before that. */
  whole: number;
  touched: number;
  previous: number;
  quiet: number;
  /** How far back the last seam jumped, if it was a loop. */
  span: number;
  /** The depth of the code that is being followed. Handlers that interrupt it are waited out. */
  depth: number;
  since: number;
}

export function followUse(size: number, depth: number, { cpu }: Core): Use {
  return {
    whole: 2 ** Math.min(size, 30) - 1,
    touched: 0,
    previous: UNKNOWN,
    quiet: 0,
    span: 0,
    depth,
    since: cpu.cycle,
  };
}

export function touch(use: Use, offset: number, { interrupts }: Core): void {
  if (interrupts.depth > use.depth) return;
  use.touched |= 1 << Math.min(offset, 29);
  use.quiet = 0;
}

/** Asked after each instruction. With `early`, a value that was touched as a whole need not wait for a seam. */
export function isAtRest(use: Use, early: boolean, { cpu, interrupts }: Core): boolean {
  const { op, address } = cpu.current;
  const callsOrReturns = op >= Op.JumpIndexed && op <= Op.Rts;
  const span = callsOrReturns ? 0 : address - cpu.pc;
  const seam = span >= 0;
  if (interrupts.depth < use.depth || (seam && cpu.cycle - use.since > PATIENCE)) return true;
  if (interrupts.depth > use.depth || cpu.current.mnemonic === 'RTI') return false;
  const { whole, touched, previous } = use;
  if (!seam) {
    const branched = op >= Op.BranchIfSet && op <= Op.Jump;
    return early && touched === whole && (branched || use.quiet++ >= QUIET_INSTRUCTIONS);
  }
  const leftCopyLoop = previous > 0 && use.span > 0 && span > use.span;
  use.previous = touched;
  use.touched = 0;
  use.span = span;
  return touched === whole || touched === previous || (touched === 0 && previous !== UNKNOWN) || leftCopyLoop;
}
