import { withUnit } from '../../sim-core/studies/range.ts';
import { compareCases, describeTuning } from '../../sim-core/studies/tune/describe.ts';
import type { TuneResult } from '../../sim-core/studies/tune/tune.ts';
import { asOptions } from './study-scenario.ts';
import { columns, paint, printable } from './terminal.ts';

export function tuneLines(stream: NodeJS.WriteStream, result: TuneResult): string[] {
  const values = result.values.map(({ path, unit, before, after, atBound }) => [
    path,
    before === undefined ? '' : withUnit(before, unit),
    withUnit(after, unit),
    atBound ? 'at a bound: wider ones may do better' : '',
  ]);
  const cases = compareCases(result).flatMap(({ title, lines }) => [
    [''],
    [title],
    ...lines.map(({ label, before, after, remark }) => [`  ${label}`, before, after, remark]),
  ]);
  const source = result.values.flatMap(({ c }) => (c === undefined ? [] : [`  ${printable(c)}`]));
  const advice = [
    ...(source.length > 0 ? ['', 'For the C source:', ...source] : []),
    ...['', 'To try them:', `  ${printable(asOptions(result.set))}`],
  ];
  return [
    ...columns([['', 'before', 'after'], ...values, ...cases]),
    '',
    paint(stream, result.passed ? 'green' : 'red', printable(describeTuning(result))),
    ...(result.passed && result.improved ? advice : []),
  ];
}
