import { withUnit } from '../../sim-core/studies/range.ts';
import { describeTuning } from '../../sim-core/studies/tune/describe.ts';
import type { CaseResult, TuneResult } from '../../sim-core/studies/tune/tune.ts';
import { formatValue } from '../../sim-core/units/quantity.ts';
import { asOptions } from './study-scenario.ts';
import { columns, paint, printable } from './terminal.ts';

function caseRows(
  { name, searched, before, after }: TuneResult['cases'][number],
  result: TuneResult,
): string[][] {
  const { expression, unit } = result.objective;
  const objective = ({ objective: value }: CaseResult): string =>
    value === undefined ? 'none' : formatValue(value, unit);
  const judged = ({ expectations }: CaseResult, i: number): string => {
    const one = expectations.at(i);
    if (!one) return 'not run';
    const value = one.measured === undefined ? '' : formatValue(one.measured, one.unit);
    return `${one.passed ? 'pass' : 'FAIL'} ${value}`.trim();
  };
  const hasObjective = searched || (before.objective ?? after.objective) !== undefined;
  return [
    [''],
    [searched ? name : `${name} (not searched)`],
    ...(hasObjective ? [[`  ${expression}`, objective(before), objective(after)]] : []),
    ...after.expectations.map((one, i) => [
      `  ${one.expression}`,
      judged(before, i),
      judged(after, i),
      one.passed ? '' : one.detail,
    ]),
    ...(after.error === undefined ? [] : [[`  ${after.error}`]]),
  ];
}

export function tuneLines(stream: NodeJS.WriteStream, result: TuneResult): string[] {
  const values = result.values.map(({ path, unit, before, after, atBound }) => [
    path,
    before === undefined ? '' : withUnit(before, unit),
    withUnit(after, unit),
    atBound ? 'at a bound: wider ones may do better' : '',
  ]);
  const source = result.values.flatMap(({ c }) => (c === undefined ? [] : [`  ${printable(c)}`]));
  const advice = [
    ...(source.length > 0 ? ['', 'For the C source:', ...source] : []),
    ...['', 'To try them:', `  ${printable(asOptions(result.set))}`],
  ];
  return [
    ...columns([['', 'before', 'after'], ...values, ...result.cases.flatMap((one) => caseRows(one, result))]),
    '',
    paint(stream, result.passed ? 'green' : 'red', printable(describeTuning(result))),
    ...(result.passed && result.improved ? advice : []),
  ];
}
