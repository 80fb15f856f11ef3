import { formatValue } from '../../units/quantity.ts';
import type { TuneResult } from './tune.ts';

/** The outcome in a sentence or two. */
export function describeTuning({ passed, improved, tried, objective, cases }: TuneResult): string {
  const { expression, unit, before, after } = objective;
  const sets = `${tried} ${tried === 1 ? 'set' : 'sets'} of values`;
  if (after === undefined || cases.some((one) => one.searched && !one.after.passed)) {
    const aim = after === undefined ? `gives "${expression}" a value` : 'meets every expectation';
    return `None of ${sets} ${aim}. These came nearest. Try wider bounds or more runs.`;
  }
  if (!passed) {
    return 'These values fail where the search did not look. Add that operating point to those that it uses.';
  }
  if (!improved) return `None of ${sets} does better than the scenario's own.`;
  const isMean = cases.filter(({ searched }) => searched).length > 1;
  const change = before === undefined ? 'is' : `went from ${formatValue(before, unit)} to`;
  return `${isMean ? 'Mean ' : ''}${expression} ${change} ${formatValue(after, unit)}, and every expectation holds. Tried ${sets}.`;
}
