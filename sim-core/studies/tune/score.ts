import type { ExpectationResult } from '../../measures/verdict.ts';
import type { Outcome } from '../trial.ts';

/** The measure that tuning adds to each scenario. No expression can spell its name. */
export const OBJECTIVE = '(objective)';

export interface Score {
  /** The objective's mean over the cases. Undefined if any has none. */
  cost: number | undefined;
  /** 0 when every expectation holds. Otherwise it grows with how many fail, and by how much. */
  shortfall: number;
}

const UNDEFINED = 2;
const NOT_RUN = 1000;

/** Between 0.1 and 1.1, so that the search can feel its way towards a limit. */
function miss({ passed, measured, limit }: ExpectationResult): number {
  if (passed) return 0;
  if (measured === undefined || limit === undefined) return UNDEFINED;
  const gap = Math.abs(measured - limit);
  return 0.1 + (gap === 0 ? 0 : gap / (gap + (Math.abs(limit) || 1)));
}

export function objectiveOf(outcome: Outcome): number | undefined {
  return 'failure' in outcome ? undefined : outcome.measures.find(({ name }) => name === OBJECTIVE)?.value;
}

export function scoreOf(outcomes: readonly Outcome[]): Score {
  let [cost, shortfall] = [0, 0];
  for (const outcome of outcomes) {
    const objective = objectiveOf(outcome);
    cost += (objective ?? NaN) / outcomes.length;
    if (objective === undefined) shortfall += UNDEFINED;
    shortfall +=
      'failure' in outcome ? NOT_RUN : outcome.expectations.reduce((sum, one) => sum + miss(one), 0);
  }
  return { cost: Number.isNaN(cost) ? undefined : cost, shortfall };
}

/** Negative if `a` is the better. Meeting the expectations goes before any cost. */
export function compareScores(a: Score, b: Score): number {
  return a.shortfall - b.shortfall || (a.cost ?? Number.MAX_VALUE) - (b.cost ?? Number.MAX_VALUE);
}
