import { InputError } from '../../../sim-core/base/input-error.ts';
import { STUDY_LIMITS, describeCount } from '../../../sim-core/base/text/limits.ts';
import { RecordedFiles, type FileRecord } from '../../../sim-core/studies/recorded-files.ts';
import { Subject, type VaryRequest } from '../../../sim-core/studies/subject.ts';
import { SweepPlan } from '../../../sim-core/studies/sweep/plan.ts';
import { failureOf, runTrial, type Pool } from '../../../sim-core/studies/trial.ts';
import { planTune, settingsFor } from '../../../sim-core/studies/tune/plan.ts';
import { tune, type TuneResult } from '../../../sim-core/studies/tune/tune.ts';
import { VERSION } from '../../node/version.ts';
import { connect, type Remote } from '../../worker/channel.ts';
import { listPlugins, loadPlugins } from '../../worker/plugins.ts';
import type { StudyHost, StudyOrder, StudyWorker } from './protocol.ts';

/** A heat map with more rows or columns than this shows nothing that a scatter plot would not. */
const MOST_LEVELS = 200;

/** Workers of this worker's own script. They end with it, and an error that they do not catch is its error. */
function startRunners(record: FileRecord, size: number): Pool {
  const idle = Array.from({ length: size }, () => {
    const runner = connect<StudyWorker>(new Worker(location.href, { type: 'module', name: 'study runner' }));
    void runner.take(record);
    return runner;
  });
  const waiting: ((free: Remote<StudyWorker>) => void)[] = [];
  return {
    size,
    async run(trial) {
      const free = idle.pop() ?? (await new Promise<Remote<StudyWorker>>((take) => waiting.push(take)));
      const outcome = await free.run(trial).catch(failureOf);
      const next = waiting.shift();
      if (next) next(free);
      else idle.push(free);
      return outcome;
    },
  };
}

const varyOf = ({ vary }: StudyOrder): VaryRequest => ({
  vary: vary.map((one) => ({ ...one, place: { file: one.path } })),
  varyOnly: true,
});

function countIn({ count }: StudyOrder, label: string, most: number): number | undefined {
  if (count.trim() === '') return undefined;
  if (/^\d+$/.test(count.trim()) && Number(count) >= 1 && Number(count) <= most) return Number(count);
  throw new InputError(`Give a whole number from 1 to ${describeCount(most)}.`, { file: label });
}

async function runSweep(order: StudyOrder, subject: Subject, files: RecordedFiles): Promise<undefined> {
  const most = STUDY_LIMITS.runsInWorkbench;
  const plan = await SweepPlan.create(subject, {
    ...varyOf(order),
    samples: countIn(order, 'Samples', most),
  });
  if (plan.size > most) {
    const sizes = `This sweep has ${describeCount(plan.size)} runs, and the workbench holds ${describeCount(most)}`;
    throw new InputError(`${sizes}. Run it with "dyno08 sweep".`);
  }
  const levels = plan.axes.map(({ count = Infinity, level }) =>
    count <= MOST_LEVELS ? Array.from({ length: count }, (_, i) => level(i).cell) : undefined,
  );
  const stamp = plan.stamp(files.record, VERSION);
  await page.planned({ kind: 'sweep', stamp, columns: plan.columns, levels }, plan.size);
  const rows = Array.from({ length: plan.size }, (_, i) => i + 1);
  const pool = startRunners(files.record, Math.min(order.workers, plan.size));
  await plan.run(rows, pool, (row) => void page.row({ ...row, set: plan.settings(row.number) }));
}

async function runTune(order: StudyOrder, subject: Subject, files: RecordedFiles): Promise<TuneResult> {
  const plan = await planTune([subject], {
    ...varyOf(order),
    minimise: { text: order.minimise, place: { file: 'Minimise' } },
    runs: countIn(order, 'Runs', STUDY_LIMITS.candidates),
  });
  const knobs = plan.knobs.map(({ path, unit, low, high, logarithmic }) => ({
    path,
    unit,
    low,
    high,
    logarithmic,
  }));
  await page.planned({ kind: 'tune', knobs, objective: plan.objective }, plan.runs);
  return tune(plan, startRunners(files.record, order.workers), ({ candidate, total }) => {
    void page.candidate({ ...candidate, set: settingsFor(plan.knobs, candidate.values) }, total);
  });
}

let taken: RecordedFiles;

const page: Remote<StudyHost> = connect<StudyHost>(self, {
  async lead(order) {
    const files = RecordedFiles.over({ library: order.library, read: page.read, list: page.list });
    await page.admit(order.trial);
    // As on the command line, a sweep's hash covers the plugins.
    for (const { file, source } of await listPlugins())
      files.record.files.set(file, new TextEncoder().encode(source));
    const subject = await Subject.open(order.trial, files, {
      plugins: await loadPlugins(),
      beforeLoad: page.admit,
    });
    return (order.kind === 'sweep' ? runSweep : runTune)(order, subject, files);
  },
  take: (record) => void (taken = new RecordedFiles(record)),
  run: async (trial) => runTrial(trial, taken, await loadPlugins()),
} satisfies StudyWorker);
