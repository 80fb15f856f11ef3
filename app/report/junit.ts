import { numbered } from '../../sim-core/scenario/names.ts';
import { type Markup, markup } from './markup.ts';
import { diagnosticsOf, namesOf, type Outcome } from './outcome.ts';
import { measureText } from './sections.ts';

interface TestCase {
  name: string;
  problem?: { kind: 'failure' | 'error'; message: string };
}

/** A scenario with no expectations still shows that it ran. */
function casesOf(outcome: Outcome): TestCase[] {
  if ('error' in outcome)
    return [{ name: 'is valid', problem: { kind: 'error', message: outcome.error.message } }];
  const { expectations } = outcome.result;
  const names = numbered(expectations.map(({ expression }) => expression));
  const cases = expectations.map(({ passed, detail }, index): TestCase => ({
    name: names[index],
    problem: passed ? undefined : { kind: 'failure', message: detail },
  }));
  return cases.length > 0 ? cases : [{ name: 'runs to its end' }];
}

function counts(cases: TestCase[]): Markup {
  const count = (kind: string): number => cases.filter(({ problem }) => problem?.kind === kind).length;
  return markup`tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}"`;
}

function suite(outcome: Outcome, name: string): Markup {
  const { file } = outcome;
  const finished = 'error' in outcome ? undefined : outcome;
  const cases = casesOf(outcome);
  const testCase = ({ name: caseName, problem }: TestCase): Markup => {
    const inside =
      problem && markup`<${problem.kind} message="${problem.message}">${problem.message}</${problem.kind}>`;
    return markup`    <testcase name="${caseName}" classname="${name}" file="${file}">${inside}</testcase>\n`;
  };
  const measures = finished?.result.measures.map((measure) => `${measure.name}: ${measureText(measure)}\n`);
  const warnings = finished && [...finished.scenario.warnings, ...diagnosticsOf(finished.result)];
  return markup`  <testsuite name="${name}" ${counts(cases)}>
${cases.map(testCase)}    <system-out>${measures}</system-out>
    <system-err>${warnings?.join('\n')}</system-err>
  </testsuite>\n`;
}

/** A suite for each scenario, and a test case for each expectation. CI servers merge those of one name. */
export function junitReport(outcomes: readonly Outcome[]): string {
  const names = namesOf(outcomes);
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="dyno08" ${counts(outcomes.flatMap(casesOf))}>
${outcomes.map((outcome, index) => suite(outcome, names[index]))}</testsuites>\n`.text;
}
