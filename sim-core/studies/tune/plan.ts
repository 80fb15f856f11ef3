import { atPlace, InputError } from '../../base/input-error.ts';
import { distinctName } from '../../scenario/names.ts';
import { placeOf } from '../../scenario/scenario.ts';
import { withUnit } from '../range.ts';
import { variedIn, type Subject, type Varied, type VaryRequest } from '../subject.ts';
import { withSettings, type Settings, type Trial } from '../trial.ts';
import { parseKnob, type Knob } from './knob.ts';
import { OBJECTIVE } from './score.ts';

const DEFAULT_RUNS = 160;

/** What is given here takes the place of the first scenario's `tune`, key by key. */
export interface TuneRequest extends VaryRequest {
  minimise?: Omit<Varied, 'path'>;
  /** Scenarios that the search does not use. */
  verify?: readonly Subject[];
  runs?: number;
  seed?: number;
}

/** One operating point. */
export interface TuneCase {
  name: string;
  trial: Trial;
  /** False if the search does not see it. */
  searched: boolean;
}

export interface TunePlan {
  subject: Subject;
  knobs: Knob[];
  objective: { expression: string; unit: string };
  cases: TuneCase[];
  runs: number;
  seed: number;
}

export function settingsFor(knobs: readonly Knob[], values: readonly number[]): Settings {
  return Object.fromEntries(knobs.map(({ path, unit }, k) => [path, withUnit(values[k], unit)]));
}

interface Variant {
  subject: Subject;
  varied: Varied[];
  searched: boolean;
}

/** The scenario as it is, and at the further operating points that it lists. */
function variantsOf(subject: Subject): Variant[] {
  const listed = (key: 'cases' | 'verify'): Variant[] =>
    (subject.sections.tune?.[key] ?? []).map((values, i) => ({
      subject,
      searched: key === 'cases',
      varied: subject.writtenAt(`tune.${key}.${i}`, values),
    }));
  return [{ subject, varied: [], searched: true }, ...listed('cases'), ...listed('verify')];
}

function objectiveFor(subject: Subject, given: TuneRequest['minimise']): Varied {
  const text = given?.text ?? subject.sections.tune?.minimise;
  if (text === undefined) {
    const names = Object.keys(subject.scenario.measure).join(', ');
    const advice = names && ` The scenario's measures are ${names}.`;
    throw new InputError(
      `Say what to make small, with --minimise MEASURE or under "tune" in the scenario.${advice}`,
    );
  }
  return {
    path: `measure.${OBJECTIVE}`,
    text,
    place: given?.place ?? placeOf(subject.scenario, 'tune.minimise'),
  };
}

/** Checks every case at both bounds, before any run. */
export async function planTune(subjects: readonly Subject[], request: TuneRequest = {}): Promise<TunePlan> {
  const [subject] = subjects;
  const knobs = variedIn(subject, 'tune', request).map((one) =>
    atPlace(one.place, () => parseKnob(one, subject)),
  );
  const objective = objectiveFor(subject, request.minimise);
  const variants = [
    ...subjects.flatMap(variantsOf),
    ...(request.verify ?? []).map((other): Variant => ({ subject: other, varied: [], searched: false })),
  ];
  const scenarios = variants.map((variant) => variant.subject.scenario);
  const cases: TuneCase[] = [];
  const units = new Set<string>();
  for (const { subject: own, varied, searched } of variants) {
    const { measure } = own.scenario;
    const name = distinctName(own.scenario, scenarios);
    // A scenario that only verifies need not know the objective.
    const measured = subjects.includes(own) ? [objective] : [];
    const set = Object.fromEntries(
      varied.map(({ path, text, place }) => [path, own.located(path, text, place)]),
    );
    for (const { path, text } of measured)
      set[path] = Object.hasOwn(measure, text) && !/^\w+$/.test(text) ? measure[text] : text;
    for (const bound of ['low', 'high'] as const) {
      const atBound = settingsFor(
        knobs,
        knobs.map((knob) => knob[bound]),
      );
      const { measures } = await own.check({ ...set, ...atBound }, [...knobs, ...varied, ...measured]);
      for (const one of measures) if (one.name === OBJECTIVE) units.add(one.unit);
    }
    const changes = varied.map(({ path, text }) => `${path} = ${text}`).join(', ');
    const title = changes && subjects.length > 1 ? `${name}: ${changes}` : changes || name;
    cases.push({ name: title, trial: withSettings(own.trial, set), searched });
  }
  if (units.size > 1) {
    const listed = [...units].map((unit) => `"${unit}"`).join(' and ');
    throw new InputError(
      `"${objective.text}" must have one unit in every scenario, but has ${listed}.`,
      objective.place,
    );
  }
  const section = subject.sections.tune;
  return {
    ...{ subject, knobs, cases },
    objective: { expression: objective.text, unit: [...units][0] },
    runs: request.runs ?? section?.runs ?? DEFAULT_RUNS,
    seed: request.seed ?? section?.seed ?? 1,
  };
}
