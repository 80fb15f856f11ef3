import { atPlace, InputError } from '../base/input-error.ts';
import type { RunEvent } from '../base/run-event.ts';
import { placeOf, type Scenario } from '../scenario/scenario.ts';
import type { Observer, SignalSource } from '../base/observer.ts';
import { formatValue } from '../base/units/quantity.ts';
import { Compiler, type Drive } from './compiler.ts';
import { fromSi } from './expression/term-unit.ts';
import { isScalar, type Explanation, type Scalar, type Term } from './expression/term.ts';
import { seconds } from './tracker.ts';
import type { ExpectationResult, MeasureResult, Verdict } from './verdict.ts';
import type { Watch } from './watch.ts';

export type Judged = Pick<Scenario, 'measure' | 'expect' | 'duration' | 'places' | 'file'> & Drive;

const NO_VALUE = 'it divides by zero or takes the root of a negative number';

/** Works out a scenario's measures and expectations while it runs, in memory that does not grow. */
export class Judge {
  readonly observers: readonly Observer[];
  private readonly watch: Watch;
  private readonly measures: { name: string; expression: string; term: Scalar }[];
  private readonly expectations: { expression: string; term: Scalar }[];

  constructor(scenario: Judged, source: SignalSource) {
    const compiler = new Compiler({
      source,
      named: scenario.measure,
      duration: scenario.duration,
      running: false,
      drive: scenario,
      placeOf: (name) => placeOf(scenario, `measure.${name}`),
    });
    this.measures = Object.entries(scenario.measure).map(([name, expression]) => ({
      name,
      expression,
      term: atPlace(placeOf(scenario, `measure.${name}`), () => oneValue(compiler.measure(name), expression)),
    }));
    this.expectations = scenario.expect.map((expression, i) => ({
      expression,
      term: atPlace(placeOf(scenario, `expect.${i}`), () =>
        oneTruth(compiler.compile(expression), expression),
      ),
    }));
    this.watch = compiler.watch;
    this.observers = this.watch.isEmpty ? [] : [this.watch];
  }

  /** On measures whose results may mislead. One that is written twice gets one. */
  notes(): RunEvent[] {
    const notes = this.watch.notes.flatMap((note) => note() ?? []);
    return [...new Map(notes.map((note) => [note.message, note])).values()];
  }

  /** Before the run's end, a measure whose window is still open is undefined. */
  verdict(): Verdict {
    this.watch.flush();
    const expectations = this.expectations.map(({ expression, term }) => judge(expression, term));
    return {
      passed: expectations.every(({ passed }) => passed),
      measures: this.measures.map(({ name, expression, term }) => ({ name, expression, ...report(term) })),
      expectations,
    };
  }
}

function oneValue(term: Term, expression: string): Scalar {
  if (isScalar(term)) return term;
  const advice = term.logical
    ? `Write always(${expression}), or compare a measure such as min, max, mean or final.`
    : `Take a measure of it, such as mean(${expression}) or final(${expression}).`;
  throw new InputError(`"${expression}" changes during the run. ${advice}`);
}

function oneTruth(term: Term, expression: string): Scalar {
  const scalar = oneValue(term, expression);
  if (scalar.logical) return scalar;
  const example = `${expression} < 1 ${term.unit.label}`.trim();
  throw new InputError(`"${expression}" is a value, not true or false. Compare it, as in "${example}".`);
}

function report(term: Scalar): Omit<MeasureResult, 'name' | 'expression'> {
  const { problem = NO_VALUE, time, timeIsFirst } = term.explain();
  const [value, unit] = [term.value(), term.unit.label];
  if (Number.isNaN(value)) return { value: undefined, unit, problem };
  return { value: fromSi(value, term.unit), unit, ...(time !== undefined && !timeIsFirst && { time }) };
}

function judge(expression: string, term: Scalar): ExpectationResult {
  const explanation = term.explain();
  const { comparison, time } = explanation;
  const passed = term.value() === 1;
  const unit = comparison?.unit.label ?? '';
  const side = (name: 'measured' | 'limit'): object | false =>
    comparison !== undefined &&
    !Number.isNaN(comparison[name]) && { [name]: fromSi(comparison[name], comparison.unit) };
  const detail = Number.isNaN(term.value())
    ? `undefined: ${explanation.problem ?? NO_VALUE}`
    : describe(explanation, passed);
  return {
    expression,
    passed,
    ...side('measured'),
    ...side('limit'),
    unit,
    ...(time !== undefined && { time }),
    detail,
  };
}

function describeWhen({ time, timeIsFirst, window }: Explanation): string {
  if (time !== undefined) return `${timeIsFirst ? ', the first' : ''} at ${seconds(time)}`;
  return window ? ` over ${window.map(seconds).join(' to ')}` : '';
}

function describe(explanation: Explanation, passed: boolean): string {
  const { comparison, remark } = explanation;
  const when = describeWhen(explanation);
  if (!comparison) return (remark ?? String(passed)) + when;
  const { operator, unit } = comparison;
  const values = [comparison.measured, comparison.limit].map((si) => fromSi(si, unit));
  const show = (digits: number): string[] => values.map((value) => formatValue(value, unit.label, digits));
  // Enough digits to tell the two apart.
  const [measured, limit] = [4, 6, 9, 12].map(show).find(([a, b]) => a !== b) ?? show(6);
  const expected = operator === '==' ? `expected ${limit}` : `limit ${operator} ${limit}`;
  return `measured ${measured}${when}, ${expected}`;
}
