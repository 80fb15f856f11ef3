import type { AccountName } from '../ledger.ts';
import { Account, LINK, ONE } from '../solver/numbering.ts';
import { BRAKE_GATE, type Network } from './network.ts';
import type { Solution } from './nodal-analysis.ts';
import { variableSum, type Sum } from './variables.ts';

/** weight·a·b watts go to an account, where a and b are variables. */
export interface Loss {
  account: Account;
  a: number;
  b: number;
  weight: number;
}

/** The power in every resistance and drop of one mode. */
export function lossesOf(network: Network, mode: number, solution: Solution): Loss[] {
  const losses = new Map<number, Loss>();
  const add = (name: AccountName, factor: number, first: Sum, second: Sum): void => {
    for (let i = 0; i < first.length && factor !== 0; i++) {
      for (let j = 0; j < second.length && first[i] !== 0; j++) {
        if (second[j] === 0) continue;
        const account = Account[name];
        const key = (Math.min(i, j) << 18) | (Math.max(i, j) << 4) | account;
        const loss = losses.get(key) ?? { account, a: i, b: j, weight: 0 };
        loss.weight += factor * first[i] * second[j];
        losses.set(key, loss);
      }
    }
  };
  const one = variableSum(ONE);
  network.branches.forEach(({ account, resistance, drop }, place) => {
    const current = solution.branchCurrents[place];
    add(account, resistance, current, current);
    add(account, drop, current, one);
  });
  network.inductors.forEach(({ copperResistance, faultResistance }, place) => {
    const current = solution.inductorCurrents[place];
    add('copper', copperResistance, current, current);
    add('faults', faultResistance, current, current);
  });
  if (mode & BRAKE_GATE) add('brake', network.brakeConductance, variableSum(LINK), variableSum(LINK));
  return [...losses.values()];
}
