import type { InputError } from '../../sim-core/base/input-error.ts';
import type { RunEvent } from '../../sim-core/base/run-event.ts';
import { distinctName, numbered } from '../../sim-core/scenario/names.ts';
import type { Scenario } from '../../sim-core/scenario/scenario.ts';
import type { RunResult } from '../../sim-core/engine/run-result.ts';
import { formatValue } from '../../sim-core/base/units/quantity.ts';
import type { SignalInfo } from '../../sim-core/base/observer.ts';

export interface Trace {
  signal: SignalInfo;
  min: ArrayLike<number>;
  max: ArrayLike<number>;
}

export interface Finished {
  file: string;
  scenario: Scenario;
  result: RunResult;
  /** Empty unless a report was asked for. */
  traces: Trace[];
}

/** How one scenario of a command ended. */
export type Outcome = Finished | { file: string; error: InputError };

export function statusOf(outcome: Outcome): 'passed' | 'failed' | 'error' {
  if ('error' in outcome) return 'error';
  return outcome.result.passed ? 'passed' : 'failed';
}

/** No two are the same. */
export function namesOf(outcomes: readonly Outcome[]): string[] {
  const all = outcomes.map((outcome) => ({
    file: outcome.file,
    name: 'error' in outcome ? outcome.file : outcome.result.name,
  }));
  return numbered(all.map((one) => distinctName(one, all)));
}

export const STATUS_WORDS = { passed: 'PASS', failed: 'FAIL', error: 'ERROR' };

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function tally(outcomes: readonly Outcome[]): string {
  const count = (status: string): number => outcomes.filter((outcome) => statusOf(outcome) === status).length;
  const errors = count('error') > 0 ? `, ${count('error')} with bad input` : '';
  return `${counted(outcomes.length, 'scenario')}: ${count('passed')} passed, ${count('failed')} failed${errors}`;
}

/** Fine enough to tell one bus cycle from the next. */
export function formatInstant(time: number): string {
  return time < 10 ? `${(time * 1e3).toFixed(4)} ms` : `${time.toFixed(7)} s`;
}

export function describeEvent({ message, address, source }: RunEvent): string {
  const at = address === undefined ? undefined : `$${address.toString(16).toUpperCase().padStart(4, '0')}`;
  const where = [at, source].filter(Boolean).join(', ');
  return where ? `${message} (${where})` : message;
}

/** What the run warned of or remarked on, as opposed to what reading the scenario did. */
export function diagnosticsOf(
  { events, eventCounts }: RunResult,
  kind: 'warning' | 'note' = 'warning',
): string[] {
  const listed = events.filter((event) => event.kind === kind);
  const more = eventCounts[kind] - listed.length;
  return [
    ...listed.map((event) => `at ${formatValue(event.time, 's', 7)}: ${describeEvent(event)}`),
    ...(more > 0 ? [`and ${counted(more, `more ${kind}`)}`] : []),
  ];
}
