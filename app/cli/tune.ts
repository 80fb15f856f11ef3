import { InputError } from '../../sim-core/base/input-error.ts';
import { RecordedFiles } from '../../sim-core/studies/recorded-files.ts';
import { Subject } from '../../sim-core/studies/subject.ts';
import { planTune } from '../../sim-core/studies/tune/plan.ts';
import { withUnit } from '../../sim-core/studies/range.ts';
import { compareCases, describeTuning } from '../../sim-core/studies/tune/describe.ts';
import { tune as search, type TuneProgress, type TuneResult } from '../../sim-core/studies/tune/tune.ts';
import { formatValue } from '../../sim-core/base/units/quantity.ts';
import { loadPlugins } from '../library/load-plugin.ts';
import { nodeFiles } from '../node/files.ts';
import { Outputs, summaryStream } from './outputs.ts';
import { loadArguments } from './scenario-arguments.ts';
import type { StudyOptions } from './options.ts';
import { withPool } from './study-pool.ts';
import { StudyProgress } from './study-progress.ts';
import { asOptions, scenarioWith } from './study-scenario.ts';
import { columns, EXIT, paint, printable, printLines, printWarning } from './terminal.ts';

interface TuneOptions extends StudyOptions {
  minimise?: string;
  minimize?: string;
  verify?: string[];
  runs?: number;
}

function tuneLines(stream: NodeJS.WriteStream, result: TuneResult): string[] {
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

export async function tune(names: string[], options: TuneOptions): Promise<number> {
  const { set, firmware, plugin = [], save, json } = options;
  const files = RecordedFiles.over(nodeFiles);
  const plugins = await loadPlugins(plugin);
  const inputs: string[] = [];
  async function subjectsOf(some: string[]): Promise<Subject[]> {
    const subjects: Subject[] = [];
    const named = await loadArguments(some, options);
    inputs.push(...named.inputs);
    for (const { file } of named.loaded) {
      subjects.push(await Subject.open({ file, set, firmware }, files, { plugins }));
    }
    return subjects;
  }
  const subjects = await subjectsOf(names);
  const text = options.minimise ?? options.minimize;
  const plan = await planTune(subjects, {
    ...options,
    minimise: text === undefined ? undefined : { text, place: { file: '--minimise' } },
    verify: await subjectsOf(options.verify ?? []),
  });
  const outputs = new Outputs([...inputs, ...files.record.files.keys()]);
  if (json) outputs.reserve('-', '--json');
  if (save !== undefined) outputs.reserve(save, '--save');
  new Set(subjects.flatMap(({ scenario }) => scenario.warnings)).forEach(printWarning);

  const progress = new StudyProgress();
  const show = ({ tried, total, best: { cost, shortfall } }: TuneProgress): void => {
    const best = shortfall > 0 || cost === undefined ? '' : `best ${formatValue(cost, plan.objective.unit)}`;
    progress.show(tried, total, best);
  };
  const result = await withPool(files.record, options, plan.runs, (pool) => search(plan, pool, show)).finally(
    () => progress.clear(),
  );
  const unrun = result.cases.find(({ searched, after }) => searched && after.error !== undefined);
  if (unrun) throw new InputError(`No values could be run. ${unrun.after.error}`);

  if (save !== undefined && result.passed) {
    outputs.write(save, await scenarioWith(plan.subject, result.set, files, save));
    await outputs.commit();
  }
  const stream = summaryStream(save);
  printLines(stream, json ? [JSON.stringify(result, undefined, 2)] : tuneLines(stream, result));
  if (save !== undefined && !result.passed)
    printWarning(`${save} was not written, since an expectation fails.`);
  return result.passed ? EXIT.passed : EXIT.failed;
}
