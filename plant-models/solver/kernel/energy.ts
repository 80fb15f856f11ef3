import { Account } from '../records.ts';
import { both, pair, plus, scaled, times, total, type Pair } from './arithmetic.ts';
import type { Configuration } from './configuration.ts';
import { numberAt, setNumber, totals } from './memory.ts';

// Power is integrated from its values at a step's two Gauss points. That is of the same order as the steps.

export function gaussPoints(length: f64): Pair {
  return scaled(length, pair(0.21132486540518713, 0.7886751345948129));
}

/** `watts` are those at the Gauss points. */
export function addEnergy(account: Account, watts: Pair, length: f64): void {
  setNumber(totals, account, numberAt(totals, account) + total(watts) * (length / 2));
}

/** Once the variables have been sampled. */
export function addLosses(configuration: Configuration, length: f64): void {
  for (let loss = configuration.losses; loss; loss = loss!.next) {
    const amperes = loss.samples();
    addEnergy(loss.account, times(plus(scaled(loss.resistance, amperes), both(loss.drop)), amperes), length);
    const source = loss.source;
    if (source) addEnergy(Account.source, times(source.samples, amperes), length);
  }
}
