import type { Scalar } from '../firmware/firmware.ts';
import { findScalar, scalarRange } from '../firmware/variables.ts';
import { InputError, type Place } from '../base/input-error.ts';
import { Judge } from '../measures/judge.ts';
import type { Verdict } from '../measures/verdict.ts';
import { InputReader } from '../scenario/input-reader.ts';
import { composeScenario, loadScenario } from '../scenario/load-scenario.ts';
import { parseOverrides } from '../scenario/overrides.ts';
import { placeOf, type Scenario } from '../scenario/scenario.ts';
import { scenarioFile, type ScenarioFile } from '../scenario/schema/scenario-file.ts';
import { SETTABLE } from '../scenario/settings.ts';
import { nodeAt, type Tree } from '../scenario/tree.ts';
import { validate } from '../scenario/validate.ts';
import { recordedProbes } from '../engine/assessment.ts';
import type { Plugin } from '../engine/plugin.ts';
import { createSimulation } from '../engine/simulation.ts';
import type { FileSource } from '../base/text/file-source.ts';
import { pathBeside } from '../base/text/paths.ts';
import { parseIn, formatQuantity } from '../base/units/quantity.ts';
import { STUDY_LIMITS } from '../base/text/limits.ts';
import { withSettings, type Settings, type Trial } from './trial.ts';

const NAMES_A_FILE =
  /^((firmware|gates)(\.file|\.symbols)?|(motor|board)(\.extends)?|motor\.fluxMap|load\.\w+Profile)$/;
const WHOLE_NUMBERS = /^(seed|motor\.polePairs)$/;

/** One value that a study varies, as the user wrote it. */
export interface Varied {
  path: string;
  text: string;
  place: Place;
}

export interface SubjectOptions {
  plugins?: readonly Plugin[];
  /** For a host that gives out only the files that it has seen a scenario name. */
  beforeLoad?(trial: Trial): Promise<void>;
}

/** The scenario that a study starts from, and what can be known of its values before any run. */
export class Subject {
  private constructor(
    readonly trial: Trial,
    readonly scenario: Scenario,
    readonly sections: Pick<ScenarioFile, 'sweep' | 'tune'>,
    private readonly tree: Tree,
    private readonly files: FileSource,
    private readonly options: SubjectOptions,
  ) {}

  static async open(trial: Trial, files: FileSource, options: SubjectOptions = {}): Promise<Subject> {
    const scenario = await loadScenario(trial.file, files, trial);
    const tree = await composeScenario(scenario.file, new InputReader(files), trial);
    return new Subject(trial, scenario, validate(scenarioFile, tree), tree, files, options);
  }

  /**
   * Makes every check that needs no run, and gives the verdict before one: its measures have units but no values.
   * A mistake in one of `varied` is placed where that was written.
   */
  async check(set: Settings = {}, varied: readonly Varied[] = []): Promise<Verdict> {
    try {
      const scenario = await this.load(set);
      const simulation = await createSimulation(scenario, { plugins: this.options.plugins });
      recordedProbes(simulation);
      return new Judge(scenario, simulation).verdict();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const culprit = varied.find(({ path }) => error.place?.file === `--set ${path}`);
      throw culprit ? new InputError(error.reason, culprit.place) : error;
    }
  }

  async load(set: Settings): Promise<Scenario> {
    const trial = withSettings(this.trial, set);
    await this.options.beforeLoad?.(trial);
    return loadScenario(trial.file, this.files, trial);
  }

  /** The value as the scenario has it, with its unit. Undefined for a variable that the scenario does not set. */
  valueOf(path: string): string | undefined {
    const keys = keysOf(path);
    const node = nodeAt(this.tree, keys);
    if (node?.kind === 'scalar') return String(node.value);
    if (keys[0] === 'firmware' && keys[1] === 'set') return this.scenario.firmware?.set[keys[2]]?.toString();
    const dimension = Object.hasOwn(SETTABLE, path) ? SETTABLE[path].dimension : 'boolean';
    const si = keys.reduce<unknown>(
      (holder, key) => (holder as Record<string, unknown>)?.[key],
      this.scenario,
    );
    return dimension !== 'boolean' && Number.isFinite(si)
      ? formatQuantity(si as number, dimension)
      : undefined;
  }

  /** The entries of the scenario's mapping at `key`, each with its place. */
  writtenAt(key: string, values: Record<string, string> = {}): Varied[] {
    const place = (path: string): Place => placeOf(this.scenario, `${key}.${path}`);
    return Object.entries(values).map(([path, text]) => ({ path, text, place: place(path) }));
  }

  /** The firmware variable that the path sets, at the start or in an event. */
  variableAt(path: string): Scalar | undefined {
    const name = /^(?:firmware\.set\.(?:fw\.)?|(?:events\.\d+\.set\.)?fw\.)(.+)$/.exec(path)?.[1];
    const { firmware } = this.scenario;
    return name && firmware ? findScalar(firmware, name) : undefined;
  }

  /** The spacing, in `unit`, of the values that the path can hold. Undefined where any will do. */
  stepOf(path: string, unit: string): number | undefined {
    if (WHOLE_NUMBERS.test(path)) return 1;
    const variable = this.variableAt(path);
    const step = variable && scalarRange(variable).step;
    return step && variable.unit && unit ? parseIn(`${step} ${variable.unit}`, unit) : step;
  }

  /** A file named in a scenario counts from that scenario, whereas an option's counts from the working folder. */
  located(path: string, value: string, place: Place): string {
    const isFile = NAMES_A_FILE.test(path) && /^[^[{].*\.\w+$/.test(value);
    return isFile && !place.file.startsWith('--') ? pathBeside(this.scenario.file, value) : value;
  }
}

/** Two spellings of one path, such as `fw.kp` and `firmware.set.kp`, have the same keys. */
export function keysOf(path: string): string[] {
  return parseOverrides({ [path]: 0 })[0].keys;
}

/** What a study is asked to vary, besides what the scenario's section for it says. */
export interface VaryRequest {
  /** An entry takes the place of the section's for the same path. */
  vary?: readonly Varied[];
  /** True to leave out the section's other entries too. */
  varyOnly?: boolean;
}

export function variedIn(
  subject: Subject,
  section: 'sweep' | 'tune',
  { vary = [], varyOnly }: VaryRequest,
): Varied[] {
  const written = varyOnly ? [] : subject.writtenAt(`${section}.vary`, subject.sections[section]?.vary);
  const byPath = new Map<string, Varied>();
  for (const varied of [...written, ...vary]) {
    // Tuning is mostly of variables, so there a bare name is one.
    const isBare = section === 'tune' && /^(?!duration$)[\w[\]]+$/.test(varied.path);
    const path = isBare ? `fw.${varied.path}` : varied.path;
    byPath.set(keysOf(path).join('.'), { ...varied, path });
  }
  if (byPath.size > STUDY_LIMITS.paths)
    throw new InputError(`At most ${STUDY_LIMITS.paths} values can vary.`);
  if (byPath.size > 0) return [...byPath.values()];
  const option = section === 'tune' ? 'fw.NAME=LOW..HIGH' : 'PATH=VALUES';
  throw new InputError(`Say what to vary, with --vary ${option} or under "${section}" in the scenario.`);
}
