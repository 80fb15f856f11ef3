import { Flow, type InstrumentedCpu } from './cpu.ts';

// A CPU reads and writes a value that is wider than its bus in parts. Compiled code does not call, return or loop
// between those parts, so such an instruction is a safe point at which to look at the value or to change it.
// Only a loop that copies a part in each round breaks that rule, and it gives itself away: it touches a
// different part of the value from one safe point to the next, until a wider loop takes over.

/** Cycles after which a handler that has not returned is taken to be the program. */
const PATIENCE = 8192;
/** Instructions after the last byte of a value, in code that runs straight on. */
const QUIET_INSTRUCTIONS = 4;
const UNKNOWN = -1;

/** Follows the firmware's accesses to one value. */
export interface Use {
  /** One bit for each byte: all of them, those touched since the last safe point, and those before that. */
  whole: number;
  touched: number;
  previous: number;
  quiet: number;
  /** How far back the last safe point jumped, if it was a loop. */
  span: number;
  /** The depth of the code that is being followed. Handlers that interrupt it are waited out. */
  depth: number;
  since: number;
}

export function followUse(size: number, depth: number, cpu: InstrumentedCpu): Use {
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

export function touch(use: Use, offset: number, cpu: InstrumentedCpu): void {
  if (cpu.interruptDepth > use.depth) return;
  use.touched |= 1 << Math.min(offset, 29);
  use.quiet = 0;
}

/** Asked after each instruction. With `early`, a value that was touched as a whole need not wait for a safe point. */
export function isAtRest(use: Use, early: boolean, cpu: InstrumentedCpu): boolean {
  const flow = cpu.lastFlow;
  const span = flow === Flow.Transfer ? 0 : cpu.lastAddress - cpu.pc;
  const safePoint = span >= 0;
  if (cpu.interruptDepth < use.depth || (safePoint && cpu.cycle - use.since > PATIENCE)) return true;
  if (cpu.interruptDepth > use.depth || flow === Flow.InterruptReturn) return false;
  const { whole, touched, previous } = use;
  if (!safePoint) {
    return early && touched === whole && (flow === Flow.Branch || use.quiet++ >= QUIET_INSTRUCTIONS);
  }
  const leftCopyLoop = previous > 0 && use.span > 0 && span > use.span;
  use.previous = touched;
  use.touched = 0;
  use.span = span;
  return touched === whole || touched === previous || (touched === 0 && previous !== UNKNOWN) || leftCopyLoop;
}
