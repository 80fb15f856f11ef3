import { orUndefined } from '../../base/input-error.ts';
import { WIDE_BAND } from '../../measures/kinds/step-response.ts';
import type { ExpectationResult } from '../../measures/verdict.ts';
import { parseIn } from '../../base/units/quantity.ts';
import { valueIn, withUnit } from '../range.ts';
import { forEachOn, withSettings, type Outcome, type Pool, type Settings } from '../trial.ts';
import { cAssignment, type Knob } from './knob.ts';
import { settingsFor, type TuneCase, type TunePlan } from './plan.ts';
import { compareScores, objectiveOf, scoreOf, type Score } from './score.ts';
import { Search } from './search.ts';

export interface Candidate extends Score {
  /** One for each knob, in its unit. */
  values: number[];
}

export interface CaseResult {
  passed: boolean;
  objective: number | undefined;
  expectations: ExpectationResult[];
  /** Why it could not be run. */
  error?: string;
  /** A settling band is half its step or more. */
  wideBand?: true;
}

export interface TuneResult {
  /** True if every expectation holds with the values found, in the verifying cases too. */
  passed: boolean;
  /** False if nothing was found that beats the values that the scenario has. */
  improved: boolean;
  tried: number;
  objective: { expression: string; unit: string; before: number | undefined; after: number | undefined };
  values: {
    path: string;
    unit: string;
    before: number | undefined;
    after: number;
    atBound: boolean;
    c?: string;
  }[];
  /** The values found, as `--set` takes them. */
  set: Settings;
  cases: { name: string; searched: boolean; before: CaseResult; after: CaseResult }[];
}

export interface TuneProgress {
  candidate: Candidate;
  best: Candidate;
  tried: number;
  total: number;
}

const startMeasure = (k: number): string => `(start ${k})`;

function caseResult(outcome: Outcome): CaseResult {
  if ('failure' in outcome)
    return { passed: false, objective: undefined, expectations: [], error: outcome.message };
  return {
    passed: outcome.passed,
    objective: objectiveOf(outcome),
    expectations: outcome.expectations,
    ...(outcome.warnings.includes(WIDE_BAND) && { wideBand: true }),
  };
}

/** What the scenario sets; or else what the firmware itself had in the variable at the end of its run. */
function startValue(
  { subject }: TunePlan,
  { path, unit }: Knob,
  k: number,
  outcome: Outcome,
): number | undefined {
  const written = subject.valueOf(path);
  const read =
    'failure' in outcome ? undefined : outcome.measures.find(({ name }) => name === startMeasure(k));
  // It may be no number: an enumerator's name, for one.
  return orUndefined(() => {
    if (written !== undefined) return valueIn(written, unit);
    return read?.value === undefined ? undefined : parseIn(withUnit(read.value, read.unit), unit);
  });
}

/** The result depends on the plan alone, not on the pool. */
export async function tune(
  plan: TunePlan,
  pool: Pool,
  progressed: (progress: TuneProgress) => void = () => {},
  signal?: AbortSignal,
): Promise<TuneResult> {
  const { knobs, cases } = plan;
  const searched = cases.filter((one) => one.searched);
  const runCases = (some: TuneCase[], set: Settings): Promise<Outcome[]> =>
    Promise.all(some.map(({ trial }) => pool.run(withSettings(trial, set))));
  const scoreSearched = (outcomes: Outcome[]): Score => scoreOf(outcomes.filter((_, i) => cases[i].searched));

  const readings = knobs.flatMap(({ variable }, k) =>
    variable ? [[`measure.${startMeasure(k)}`, `final(fw.${variable.name})`]] : [],
  );
  const before = await runCases(cases, Object.fromEntries(readings));
  const start = knobs.map((knob, k) => startValue(plan, knob, k, before[0]));
  const isWithin = knobs.every(({ low, high }, k) => (start[k] ?? NaN) >= low && (start[k] ?? NaN) <= high);

  const search = new Search(knobs, plan.runs, plan.seed, isWithin ? (start as number[]) : undefined);
  const ranked: Candidate[] = [];
  let [tried, best] = [0, undefined as Candidate | undefined];
  for (
    let round = search.next([]);
    round.length > 0;
    round = search.next(ranked.map(({ values }) => values))
  ) {
    const scored: Candidate[] = [];
    const attempt = async ([i, values]: [number, number[]]): Promise<void> => {
      const candidate = { values, ...scoreOf(await runCases(searched, settingsFor(knobs, values))) };
      signal?.throwIfAborted();
      scored[i] = candidate;
      if (!best || compareScores(candidate, best) < 0) best = candidate;
      progressed({ candidate, best, tried: ++tried, total: search.size });
    };
    await forEachOn(pool, round.entries(), attempt, signal);
    // The sort is stable, so a tie goes to the earlier candidate, and the scenario's own values are the earliest.
    ranked.push(...scored);
    ranked.sort(compareScores);
  }

  const { values } = ranked[0];
  const set = settingsFor(knobs, values);
  const after = await runCases(cases, set);
  const [scoreBefore, scoreAfter] = [scoreSearched(before), scoreSearched(after)];
  return {
    passed: scoreAfter.shortfall === 0 && after.every((outcome) => caseResult(outcome).passed),
    improved: compareScores(scoreAfter, scoreBefore) < 0,
    tried,
    objective: { ...plan.objective, before: scoreBefore.cost, after: scoreAfter.cost },
    values: knobs.map((knob, k) => ({
      ...{ path: knob.path, unit: knob.unit, before: start[k], after: values[k] },
      atBound: Math.abs(knob.positionOf(values[k]) - 0.5) > 0.49,
      c: cAssignment(knob, values[k]),
    })),
    set,
    cases: cases.map(({ name, searched: isSearched }, i) => ({
      name,
      searched: isSearched,
      before: caseResult(before[i]),
      after: caseResult(after[i]),
    })),
  };
}
