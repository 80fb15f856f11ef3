import { Account, type AccountName } from '../ledger.ts';
import { BRAKE_GATE, type Network } from './network.ts';
import type { Solution } from './nodal-analysis.ts';
import { LINK, ONE, variableSum, type Sum } from './variables.ts';

/** The power in every resistance and drop of one mode, as weighted products of two variables. */
export class Losses {
  /** For each product: the account, then where its two variables' samples begin. */
  private readonly places: Int32Array;
  private readonly weights: Float64Array;

  constructor(network: Network, mode: number, solution: Solution) {
    const places: number[] = [];
    const weights: number[] = [];
    const known = new Map<number, number>();
    const add = (account: AccountName, factor: number, a: Sum, b: Sum): void => {
      for (let i = 0; i < a.length; i++) {
        for (let j = 0; j < b.length; j++) {
          const weight = factor * a[i] * b[j];
          if (weight === 0) continue;
          const key = (Math.min(i, j) << 18) | (Math.max(i, j) << 4) | Account[account];
          const place = known.get(key) ?? weights.length;
          if (place === weights.length) places.push(Account[account], 3 * i, 3 * j);
          known.set(key, place);
          weights[place] = (weights[place] ?? 0) + weight;
        }
      }
    };
    network.branches.forEach(({ account, resistance, drop }, place) => {
      const current = solution.branchCurrents[place];
      add(account, resistance, current, current);
      add(account, drop, current, variableSum(ONE));
    });
    network.inductors.forEach(({ copperResistance, faultResistance }, place) => {
      const current = solution.inductorCurrents[place];
      add('copper', copperResistance, current, current);
      add('faults', faultResistance, current, current);
    });
    if (mode & BRAKE_GATE) add('brake', network.brakeConductance, variableSum(LINK), variableSum(LINK));
    this.places = new Int32Array(places);
    this.weights = new Float64Array(weights);
  }

  /** `samples` holds each variable at the three quadrature points, times the root of the point's weight. */
  book(samples: Float64Array, length: number, totals: Float64Array): void {
    const { places, weights } = this;
    for (let product = 0; product < weights.length; product++) {
      const a = places[3 * product + 1];
      const b = places[3 * product + 2];
      const mean =
        samples[a] * samples[b] + samples[a + 1] * samples[b + 1] + samples[a + 2] * samples[b + 2];
      totals[places[3 * product]] += weights[product] * mean * length;
    }
  }
}
