import {
  counted,
  diagnosticsOf,
  type Finished,
  type Outcome,
  STATUS_WORDS,
  statusOf,
} from '../report/outcome.ts';
import { expectationRows, sectionsOf, verdictText } from '../report/sections.ts';
import { columns, paint, printable } from './terminal.ts';

const DETAIL = { eventsOfEachKind: 6, serialLines: 12, binaryBytes: 32 };

function withVerdictColours(stream: NodeJS.WriteStream, lines: string[]): string[] {
  return lines.map((line) =>
    line.replace(/(?<=^ {2})(pass|FAIL)/, (word) => paint(stream, word === 'pass' ? 'green' : 'red', word)),
  );
}

function headline(stream: NodeJS.WriteStream, outcome: Outcome): string {
  const status = statusOf(outcome);
  const word = paint(stream, status === 'passed' ? 'green' : 'red', STATUS_WORDS[status]);
  if ('error' in outcome) return `${word} ${printable(outcome.file)}`;
  const warnings = outcome.scenario.warnings.length + diagnosticsOf(outcome.result).length;
  const notes = outcome.result.eventCounts.note;
  const facts = [
    verdictText(outcome.result),
    ...(warnings > 0 ? [counted(warnings, 'warning')] : []),
    ...(notes > 0 ? [counted(notes, 'note')] : []),
  ];
  return `${word}  ${printable(outcome.result.name)} ${paint(stream, 'dim', `(${facts.join(', ')})`)}`;
}

/** For a scenario that runs alone. The verdicts and notes come last, where they stay on the screen. */
export function fullSummary(stream: NodeJS.WriteStream, outcome: Finished): string[] {
  const sections = sectionsOf(outcome.result, DETAIL);
  const place = (title: string): number => ['Motor', 'Measures', 'Expectations', 'Notes'].indexOf(title);
  const lines = sections
    .toSorted((a, b) => place(a.title) - place(b.title))
    .flatMap(({ title, rows }) => [
      paint(stream, 'bold', title),
      ...(title === 'Expectations' ? withVerdictColours(stream, columns(rows)) : columns(rows)),
      '',
    ]);
  return [...lines, headline(stream, outcome)];
}

/** For one of many: its verdict, what failed, and its notes. */
export function shortSummary(stream: NodeJS.WriteStream, outcome: Outcome): string[] {
  if ('error' in outcome) return [headline(stream, outcome)];
  const { result, file } = outcome;
  const notes = columns(diagnosticsOf(result, 'note').map((note) => [`note: ${note}`]));
  if (result.passed) return [headline(stream, outcome), ...notes];
  const failed = expectationRows(result).filter((_, index) => !result.expectations[index].passed);
  const context = [[`in ${file}`], ...(result.standstill ? [[result.standstill]] : [])];
  return [
    headline(stream, outcome),
    ...withVerdictColours(stream, columns(failed)),
    ...columns(context),
    ...notes,
  ];
}
