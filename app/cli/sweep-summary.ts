import {
  describeCell,
  type Extreme,
  type Group,
  type SweepSummary,
} from '../../sim-core/studies/sweep/summary.ts';
import type { Column } from '../../sim-core/studies/sweep/table.ts';
import { describeCount } from '../../sim-core/base/text/limits.ts';
import { formatValue } from '../../sim-core/base/units/quantity.ts';
import { isStandardOutput, summaryStream } from './outputs.ts';
import { columns, EXIT, paint, printable, printLines, printWarning } from './terminal.ts';

const runs = (count: number): string => `${describeCount(count)} ${count === 1 ? 'run' : 'runs'}`;

function figureLines({ figures }: SweepSummary, varied: readonly Column[]): string[] {
  const named = new Map<number, Extreme>();
  const rows = figures.map(({ name, unit, min, max, mean, undefinedIn }) => {
    const missing = undefinedIn > 0 ? `no value in ${runs(undefinedIn)}` : '';
    if (!min || !max || mean === undefined) return [name, '', '', '', '', '', missing];
    const show = (value: number): string => formatValue(value, unit);
    if (min.value === max.value) return [name, show(mean), '', show(mean), show(mean), '', missing];
    for (const extreme of [min, max]) named.set(extreme.row, extreme);
    return [name, show(min.value), String(min.row), show(mean), show(max.value), String(max.row), missing];
  });
  const legend = [...named.values()]
    .sort((a, b) => a.row - b.row)
    .map(({ row, at }) => [String(row), ...at.map((cell, i) => describeCell(cell, varied[i]))]);
  return [
    ...columns([['', 'least', 'row', 'mean', 'greatest', 'row', ''], ...rows]),
    ...(legend.length > 0 ? ['', ...columns([['row', ...varied.map(({ name }) => name)], ...legend])] : []),
  ];
}

function groupLines(heading: string, groups: readonly Group[], total: number): string[] {
  const rows = groups.map(({ label, count, row, detail }) => [
    label,
    describeCount(count),
    String(row),
    detail,
  ]);
  const others = groups.reduce((left, { count }) => left - count, total);
  return columns([
    [heading, 'runs', 'first row', ''],
    ...rows,
    ...(others > 0 ? [['others', describeCount(others)]] : []),
  ]);
}

function summaryLines(
  stream: NodeJS.WriteStream,
  title: string,
  summary: SweepSummary,
  varied: readonly Column[],
): string[] {
  const { pass, fail, error, crash } = summary.counts;
  const tally = [
    paint(stream, 'green', `${describeCount(pass)} passed`),
    ...(fail > 0 ? [paint(stream, 'red', `${describeCount(fail)} failed`)] : []),
    ...(error + crash > 0 ? [paint(stream, 'red', `${describeCount(error + crash)} could not be run`)] : []),
  ];
  return [
    `${paint(stream, 'bold', printable(title))}: ${runs(pass + fail + error + crash)}, ${tally.join(', ')}`,
    ...(pass + fail > 0 ? ['', ...figureLines(summary, varied)] : []),
    ...summary.failures.flatMap(({ expression, count, groups }) => [
      '',
      `${paint(stream, 'red', 'FAIL')} in ${runs(count)}: ${printable(expression)}`,
      ...groupLines(varied[0]?.name ?? '', groups, count),
    ]),
    ...(error + crash > 0
      ? [
          '',
          `${paint(stream, 'red', 'ERROR')} in ${runs(error + crash)}`,
          ...groupLines('cause', summary.errors, error + crash),
        ]
      : []),
  ];
}

/** Prints the summary, and gives the exit status. `csv` is where the rows went. */
export function reportSweep(
  title: string,
  summary: SweepSummary,
  all: readonly Column[],
  { csv, json, advice = '' }: { csv?: string; json?: boolean; advice?: string },
): number {
  const varied = all.filter(({ role }) => role === 'varied');
  for (const { label, count, row } of summary.warnings) {
    printWarning(`${label}, in ${runs(count)}. Run row ${row} alone for the details.`);
  }
  if (json) {
    const paths = varied.map(({ name, unit }) => ({ path: name, unit }));
    const report = { name: title, csv, varied: paths, ...summary };
    printLines(process.stdout, [JSON.stringify(report, undefined, 2)]);
  } else {
    const stream = summaryStream(csv);
    const closing =
      csv === undefined || isStandardOutput(csv)
        ? []
        : ['', printable(`The rows are in ${csv}. ${advice}`.trim())];
    printLines(stream, [...summaryLines(stream, title, summary, varied), ...closing]);
  }
  const { fail, error, crash } = summary.counts;
  return crash > 0 ? EXIT.internalError : error > 0 ? EXIT.badInput : fail > 0 ? EXIT.failed : EXIT.passed;
}
