import { Account } from '../solver/numbering.ts';
import { both, pair, plus, scaled, times, total, type Pair } from './arithmetic.ts';
import type { Configuration } from './configuration.ts';
import { totals } from './memory.ts';

// Power is integrated from its values at a piece's two Gauss points. That is of the same order as the pieces.

export function gaussPoints(length: f64): Pair {
  return scaled(length, pair(0.21132486540518713, 0.7886751345948129));
}

/** `watts` are those at the Gauss points. */
export function credit(account: Account, watts: Pair, length: f64): void {
  const at = totals + 8 * account;
  store<f64>(at, load<f64>(at) + total(watts) * (length / 2));
}

/** Once the variables have been sampled. */
export function creditLosses(configuration: Configuration, length: f64): void {
  let copperAndSwitches = both(0);
  let diodesAndBrake = both(0);
  let faults: f64 = 0;
  for (let loss = configuration.losses; loss; loss = loss!.next) {
    const product = total(times(loss.a.samples, loss.b.samples));
    copperAndSwitches = plus(copperAndSwitches, scaled(product, loss.copperAndSwitches));
    diodesAndBrake = plus(diodesAndBrake, scaled(product, loss.diodesAndBrake));
    faults += product * loss.faults;
  }
  creditBoth(Account.copper, scaled(length / 2, copperAndSwitches));
  creditBoth(Account.diodes, scaled(length / 2, diodesAndBrake));
  credit(Account.faults, pair(faults, 0), length);
}

/** An account and the next. */
function creditBoth(account: Account, joules: Pair): void {
  const at = totals + 8 * account;
  v128.store(at, plus(v128.load(at), joules));
}
