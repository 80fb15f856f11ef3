import { InputError } from '../../sim-core/input-error.ts';
import { RecordedFiles } from '../../sim-core/studies/recorded-files.ts';
import { Subject } from '../../sim-core/studies/subject.ts';
import { headerLine } from '../../sim-core/studies/sweep/csv.ts';
import { SweepPlan } from '../../sim-core/studies/sweep/plan.ts';
import type { Row } from '../../sim-core/studies/sweep/table.ts';
import { describeCount } from '../../sim-core/text/limits.ts';
import { stemOf } from '../../sim-core/text/paths.ts';
import { loadPlugins } from '../library/load-plugin.ts';
import { nodeFiles, resolveScenario, statOf } from '../node/files.ts';
import { VERSION } from '../node/version.ts';
import { EXIT } from './exit-status.ts';
import { isStandardOutput, Outputs } from './outputs.ts';
import type { Shard, StudyOptions } from './study-options.ts';
import { withPool } from './study-pool.ts';
import { StudyProgress } from './study-progress.ts';
import { allChanges, asOptions, scenarioWith } from './study-scenario.ts';
import { SweepJournal } from './sweep-journal.ts';
import { RowIndex } from './sweep-rows.ts';
import { reportSweep } from './sweep-summary.ts';
import { printable, printLines, printWarning } from './terminal.ts';

interface SweepOptions extends StudyOptions {
  samples?: number;
  csv?: string;
  shard?: Shard;
  fresh?: boolean;
  row?: number;
  open?: boolean;
  browser?: boolean;
}

export async function sweep(name: string, options: SweepOptions): Promise<number> {
  const { set, firmware, plugin = [], row } = options;
  if (row === undefined && (options.save !== undefined || options.open)) {
    throw new InputError('--save and --open need --row N. The table of results goes to --csv.');
  }
  const files = RecordedFiles.over(nodeFiles);
  const subject = await Subject.open({ file: resolveScenario(name), set, firmware }, files, {
    plugins: await loadPlugins(plugin),
  });
  const plan = await SweepPlan.create(subject, options);
  for (const file of plugin) await files.read(file);
  return row === undefined ? runRows(plan, files, options) : showRow(plan, row, files, options);
}

async function showRow(
  plan: SweepPlan,
  row: number,
  files: RecordedFiles,
  options: SweepOptions,
): Promise<number> {
  if (row > plan.size) throw new InputError(`This sweep has the rows 1 to ${plan.size}.`, { file: '--row' });
  const { subject } = plan;
  const set = plan.settings(row);
  if (options.save !== undefined) {
    const outputs = new Outputs(files.record.files.keys());
    outputs.reserve(options.save, '--save');
    const text = await scenarioWith(subject, set, files, options.save);
    outputs.open(options.save).write(text);
    await outputs.commit();
  }
  if (options.open) {
    const { changes } = await allChanges(subject, set);
    return (await import('./open.ts')).open(subject.scenario.file, {
      set: changes,
      browser: options.browser,
    });
  }
  if (!isStandardOutput(options.save)) {
    printLines(process.stdout, [
      options.json ? JSON.stringify(set, undefined, 2) : printable(asOptions(set)),
    ]);
  }
  return EXIT.passed;
}

async function runRows(plan: SweepPlan, files: RecordedFiles, options: SweepOptions): Promise<number> {
  const { scenario } = plan.subject;
  const { index: shard, count: shards } = options.shard ?? { index: 1, count: 1 };
  const usualName = `${stemOf(scenario.file)}-sweep${options.shard ? `-${shard}-of-${shards}` : ''}.csv`;
  const csv = options.csv ?? usualName;
  const isStream = isStandardOutput(csv) || statOf(csv)?.isFile() === false;
  const partial = `${isStream ? usualName : csv}.partial`;
  const outputs = new Outputs(files.record.files.keys());
  if (options.json) outputs.reserve('-', '--json');
  outputs.reserve(csv, '--csv');
  outputs.reserve(partial, '--csv');
  scenario.warnings.forEach(printWarning);

  const index = new RowIndex(plan.columns, plan.stamp(files.record, VERSION));
  // Shards take turns, so that each gets its share of the slow rows.
  const journal = new SweepJournal(
    partial,
    index,
    (row) => (row - shard) % shards === 0,
    options.fresh === true,
  );
  const total = Math.floor((plan.size - shard + shards) / shards);
  const kept = (): string =>
    `${describeCount(index.count)} of ${describeCount(total)} rows are in ${partial}.`;
  if (index.count > 0) printLines(process.stderr, [printable(`Resuming: ${kept()}`)]);

  const progress = new StudyProgress();
  process.prependOnceListener('SIGINT', () => {
    progress.clear();
    printLines(process.stderr, [printable(`Stopped. ${kept()} The same command goes on from there.`)]);
  });
  let failed = 0;
  const finished = (row: Row): void => {
    journal.append(row);
    if (row.result !== 'pass') failed++;
    progress.show(index.count, total, failed > 0 ? `${describeCount(failed)} failed` : '');
  };
  function* missing(): Generator<number> {
    for (let row = shard; row <= plan.size; row += shards) if (!index.has(row)) yield row;
  }
  await withPool(files.record, options, total - index.count, (pool) =>
    plan.run(missing(), pool, finished),
  ).finally(() => progress.clear());

  const output = outputs.open(csv);
  output.write(headerLine(plan.columns));
  const summary = await index.summarise(output);
  await outputs.commit();
  journal.remove();
  return reportSweep({
    ...{ summary, columns: plan.columns, csv, json: options.json },
    title: options.shard ? `${scenario.name}, shard ${shard} of ${shards}` : scenario.name,
    advice: options.shard
      ? 'Join the shards with "dyno08 merge".'
      : 'For one of them, add --row N with --open or --save FILE.',
  });
}
