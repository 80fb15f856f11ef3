import { formatValue } from '../../base/units/quantity.ts';
import type { CaseResult, TuneResult } from './tune.ts';

const WIDE_BAND_NOTE =
  ' Note: a settling band is half its step or more, so that time says little. Give a band well inside the step.';

/** The outcome in a few sentences. */
export function describeTuning(result: TuneResult): string {
  return describeSearch(result) + (result.cases.some(({ after }) => after.wideBand) ? WIDE_BAND_NOTE : '');
}

function describeSearch({ passed, improved, tried, objective, cases }: TuneResult): string {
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

export interface ComparedLine {
  label: string;
  before: string;
  after: string;
  /** Why it fails with the values found. */
  remark: string;
}

/** For each case, its objective and its expectations before and after. */
export function compareCases({ cases, objective }: TuneResult): { title: string; lines: ComparedLine[] }[] {
  const valueIn = (side: CaseResult): string =>
    side.objective === undefined ? 'none' : formatValue(side.objective, objective.unit);
  function judged({ expectations }: CaseResult, i: number): string {
    const one = expectations.at(i);
    if (!one) return 'not run';
    const value = one.measured === undefined ? '' : formatValue(one.measured, one.unit);
    return one.passed ? value || 'pass' : `FAIL ${value}`.trim();
  }
  return cases.map(({ name, searched, before, after }) => {
    const lines = after.expectations.map(({ expression, passed, detail }, i) => ({
      label: expression,
      before: judged(before, i),
      after: judged(after, i),
      remark: passed ? '' : detail,
    }));
    if (searched || after.error !== undefined || (before.objective ?? after.objective) !== undefined) {
      const remark = after.error ?? '';
      lines.unshift({ label: objective.expression, before: valueIn(before), after: valueIn(after), remark });
    }
    return { title: searched ? name : `Not searched: ${name}`, lines };
  });
}
