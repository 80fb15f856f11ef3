import { VERSION } from '../node/version.ts';
import { type Outcome, statusOf } from './outcome.ts';

function entry(outcome: Outcome): object {
  const head = { file: outcome.file, status: statusOf(outcome) };
  if ('error' in outcome)
    return { ...head, error: { message: outcome.error.reason, ...outcome.error.place } };
  return { ...head, ...outcome.result, warnings: outcome.scenario.warnings };
}

/** One shape for one scenario and for many. A value that is undefined shows as null. */
export function jsonReport(outcomes: readonly Outcome[]): string {
  const report = {
    version: VERSION,
    passed: outcomes.every((outcome) => statusOf(outcome) === 'passed'),
    runs: outcomes.map(entry),
  };
  return `${JSON.stringify(report, (_, value: unknown) => value ?? null, 2)}\n`;
}
