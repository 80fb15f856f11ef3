import type { Verdict } from '../../measures/verdict.ts';
import { withoutRounding } from '../../base/units/quantity.ts';
import type { Outcome, TrialResult } from '../trial.ts';
import type { Axis, Level } from './axis.ts';

/** Null where there is no value. */
export type Cell = number | string | null;

export interface Column {
  role: 'varied' | 'figure' | 'expectation';
  name: string;
  unit: string;
}

export const ROW_RESULTS = ['pass', 'fail', 'error', 'crash'] as const;

export interface Row {
  number: number;
  result: (typeof ROW_RESULTS)[number];
  /** One for each column. An expectation's is `pass`, or what was measured. */
  cells: Cell[];
  /** Why the row could not be run, or else its warnings. */
  note: string;
}

/** Enough for any decision, and few enough that a table can be read. */
const DIGITS = 8;

const FIGURES: (Omit<Column, 'role'> & { of(result: TrialResult): number })[] = [
  { name: 'peak phase current', unit: 'A', of: (result) => result.peakPhaseCurrent },
  { name: 'peak link current', unit: 'A', of: (result) => result.peakLinkCurrent },
  { name: 'final speed', unit: 'rpm', of: (result) => result.finalSpeed },
  { name: 'trip count', unit: '', of: (result) => result.trips },
];

/** A measure that is itself varied has its column already. */
function shownMeasures(axes: readonly Axis[], { measures }: Verdict): Verdict['measures'] {
  return measures.filter(({ name }) => !axes.some(({ path }) => path === `measure.${name}`));
}

export function columnsOf(axes: readonly Axis[], verdict: Verdict): Column[] {
  const figures = [...shownMeasures(axes, verdict), ...FIGURES];
  return [
    ...axes.map(({ path, unit = '' }): Column => ({ role: 'varied', name: path, unit })),
    ...figures.map(({ name, unit }): Column => ({ role: 'figure', name, unit })),
    ...verdict.expectations.map(({ expression }): Column => ({
      role: 'expectation',
      name: expression,
      unit: '',
    })),
  ];
}

/** `planned` is the verdict that the columns were made from. */
export function rowOf(
  number: number,
  axes: readonly Axis[],
  levels: Level[],
  planned: Verdict,
  outcome: Outcome,
): Row {
  const varied = levels.map(({ cell }) => cell);
  if ('failure' in outcome) {
    const blanks = Array<Cell>(columnsOf(axes, planned).length - axes.length).fill(null);
    return { number, result: outcome.failure, cells: [...varied, ...blanks], note: outcome.message };
  }
  const rounded = (value: number, unit: string): number =>
    Number(withoutRounding(value, unit).toPrecision(DIGITS)) || 0;
  const measures = shownMeasures(axes, planned).map(({ name, unit }): Cell => {
    const measure = outcome.measures.find((other) => other.name === name);
    if (measure?.value === undefined) return null;
    const value = rounded(measure.value, measure.unit);
    return measure.unit === unit ? value : `${value} ${measure.unit}`;
  });
  const expectations = planned.expectations.map((_, i): Cell => {
    const judged = outcome.expectations.at(i);
    return judged ? (judged.passed ? 'pass' : judged.detail) : null;
  });
  return {
    number,
    result: outcome.passed ? 'pass' : 'fail',
    cells: [
      ...varied,
      ...measures,
      ...FIGURES.map(({ of, unit }) => rounded(of(outcome), unit)),
      ...expectations,
    ],
    note: outcome.warnings.join(', '),
  };
}
