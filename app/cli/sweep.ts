import { InputError } from '../../sim-core/base/input-error.ts';
import { RecordedFiles } from '../../sim-core/studies/recorded-files.ts';
import { Subject } from '../../sim-core/studies/subject.ts';
import { SweepPlan } from '../../sim-core/studies/sweep/plan.ts';
import type { Row } from '../../sim-core/studies/sweep/table.ts';
import { describeCount } from '../../sim-core/base/text/limits.ts';
import { stemOf } from '../../sim-core/base/text/paths.ts';
import { loadPlugins } from '../library/load-plugin.ts';
import { nodeFiles, resolveScenario } from '../node/files.ts';
import { Lock } from '../node/lock.ts';
import { realPath } from '../node/real-path.ts';
import { VERSION } from '../node/version.ts';
import { filesNamedIn, pluginFiles } from './named-files.ts';
import { isStandardOutput, isStream, Outputs } from './outputs.ts';
import { studyFiles } from './scenario-arguments.ts';
import type { Shard, StudyOptions } from './options.ts';
import { withPool } from './study-pool.ts';
import { StudyProgress } from './study-progress.ts';
import { allChanges, asOptions, scenarioWith } from './study-scenario.ts';
import { SweepJournal } from './sweep-journal.ts';
import { RowIndex } from './sweep-rows.ts';
import { reportSweep } from './sweep-summary.ts';
import { EXIT, printable, printLines, printWarning } from './terminal.ts';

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

/** A row that fails to load has not read all of its files. */
async function outputsOf(
  { subject }: SweepPlan,
  files: RecordedFiles,
  { vary = [], plugin }: SweepOptions,
): Promise<Outputs> {
  return new Outputs([
    ...filesNamedIn(vary.map(({ text }) => text).join('\n')),
    ...(await studyFiles(subject.scenario.file, files)),
    ...pluginFiles(plugin),
    ...files.record.files.keys(),
  ]);
}

/** Keeps other sweeps off `output` until the process ends. `stopped` hears of a signal that ends it. */
async function lockOutput(output: string, stopped: () => void): Promise<void> {
  const lock = new Lock(`${realPath(output)}.partial.lock`);
  if (!(await lock.acquire())) {
    throw new InputError(
      `Another sweep is writing this file. Wait for it, or choose another file with --csv. If none is running, remove ${lock.folder}.`,
      { file: output },
    );
  }
  process.once('exit', () => lock.release());
  // The runs are in workers, so this thread is free to answer even if they are stuck.
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.once(signal, () => {
      stopped();
      lock.release();
      // Ending by the signal itself tells a calling shell to stop as well. Windows would give status 1, a failure's.
      if (process.platform === 'win32') process.exit(130);
      process.kill(process.pid, signal);
    });
  }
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
    const outputs = await outputsOf(plan, files, options);
    outputs.reserve(options.save, '--save');
    const text = await scenarioWith(subject, set, files, options.save);
    outputs.write(options.save, text);
    await outputs.commit();
  }
  if (options.open) {
    const { changes } = await allChanges(subject, set);
    return (await import('./open.ts')).open(subject.scenario.file, { ...options, set: changes });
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
  const [shard, shards] = options.shard ?? [1, 1];
  const usualName = `${stemOf(scenario.file)}-sweep${options.shard ? `-${shard}-of-${shards}` : ''}.csv`;
  const csv = options.csv ?? usualName;
  const file = isStream(csv) ? usualName : csv;
  const partial = `${file}.partial`;
  const outputs = await outputsOf(plan, files, options);
  if (options.json) outputs.reserve('-', '--json');
  outputs.reserve(csv, '--csv');
  const journalPath = outputs.reserve(partial, '--csv');

  const index = new RowIndex(plan.columns, plan.stamp(files.record, VERSION));
  const total = Math.floor((plan.size - shard + shards) / shards);
  const kept = (): string =>
    `${describeCount(index.count)} of ${describeCount(total)} rows are in ${partial}.`;
  const progress = new StudyProgress();
  await lockOutput(file, () => {
    progress.clear();
    printLines(process.stderr, [printable(`Stopped. ${kept()} The same command goes on from there.`)]);
  });
  scenario.warnings.forEach(printWarning);
  // Shards take turns, so that each gets its share of the slow rows.
  const journal = new SweepJournal(
    journalPath,
    index,
    (row) => (row - shard) % shards === 0,
    options.fresh === true,
  );
  if (index.count > 0) printLines(process.stderr, [printable(`Resuming: ${kept()}`)]);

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

  const summary = await index.summarise(outputs.open(csv));
  await outputs.commit();
  // While the rows are not in their place, the same command can still put them there.
  if (!process.exitCode) journal.remove();
  const [title, advice] = options.shard
    ? [`${scenario.name}, shard ${shard} of ${shards}`, 'Join the shards with "dyno08 merge".']
    : [scenario.name, 'For one of them, add --row N with --open or --save FILE.'];
  return reportSweep(title, summary, plan.columns, { csv: outputs.placeOf(csv), json: options.json, advice });
}
