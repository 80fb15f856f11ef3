import { add, sharedUnit } from '../expression/arithmetic.ts';
import type { Scalar, Term } from '../expression/term.ts';
import type { Call } from '../measure.ts';

export const NO_STEP = 'has no step to measure: the signal starts at its target';

/** Reads a signal and its target. `error` is the signal less the target. */
export function readStep(call: Call): { error: Term; target: Scalar } {
  const [signal, target] = [call.term(), call.scalar('target')];
  return { error: errorOf(signal, target), target };
}

export function errorOf(signal: Term, target: Term): Term {
  // With the shared unit, a target in percent is a level and not a share of the signal.
  const unit = sharedUnit(signal, target);
  return add({ ...signal, unit }, { ...target, unit }, -1);
}
