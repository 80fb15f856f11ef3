import { type Markup, markup } from './markup.ts';
import { diagnosticsOf, type Outcome } from './outcome.ts';
import { measureText } from './sections.ts';

interface TestCase {
  name: string;
  problem?: { kind: 'failure' | 'error'; message: string };
}

/** A scenario with no expectations still shows that it ran. */
function casesOf(outcome: Outcome): TestCase[] {
  if ('error' in outcome)
    return [{ name: 'is valid', problem: { kind: 'error', message: outcome.error.message } }];
  const cases = outcome.result.expectations.map(({ expression, passed, detail }): TestCase => ({
    name: expression,
    problem: passed ? undefined : { kind: 'failure', message: detail },
  }));
  return cases.length > 0 ? cases : [{ name: 'runs to its end' }];
}

function counts(cases: TestCase[]): Markup {
  const count = (kind: string): number => cases.filter(({ problem }) => problem?.kind === kind).length;
  return markup`tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}"`;
}

function suite(outcome: Outcome): Markup {
  const { file } = outcome;
  const finished = 'error' in outcome ? undefined : outcome;
  const name = finished?.result.name ?? file;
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

/** A suite for each scenario, and a test case for each expectation. */
export function junitReport(outcomes: readonly Outcome[]): string {
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="dyno08" ${counts(outcomes.flatMap(casesOf))}>
${outcomes.map(suite)}</testsuites>\n`.text;
}
