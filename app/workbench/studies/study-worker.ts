import { InputError } from '../../../sim-core/base/input-error.ts';
import { STUDY_LIMITS, describeCount } from '../../../sim-core/base/text/limits.ts';
import { RecordedFiles } from '../../../sim-core/studies/recorded-files.ts';
import { Subject, type VaryRequest } from '../../../sim-core/studies/subject.ts';
import { SweepPlan } from '../../../sim-core/studies/sweep/plan.ts';
import { planTune, settingsFor } from '../../../sim-core/studies/tune/plan.ts';
import { tune } from '../../../sim-core/studies/tune/tune.ts';
import { VERSION } from '../../node/version.ts';
import { connect, toFailure, type Remote } from '../../worker/channel.ts';
import { listPlugins, loadPlugins } from '../../worker/plugins.ts';
import type { StudyHost, StudyOrder } from './protocol.ts';
import { RUNNER, serveRuns, startRunners } from './runner-pool.ts';

/** A heat map with more rows or columns than this shows nothing that a scatter plot would not. */
const MOST_LEVELS = 200;

interface Study {
  page: Remote<StudyHost>;
  order: StudyOrder;
  subject: Subject;
  files: RecordedFiles;
  request: VaryRequest;
}

function countIn({ count }: StudyOrder, label: string, most: number): number | undefined {
  if (count.trim() === '') return undefined;
  if (/^\d+$/.test(count.trim()) && Number(count) >= 1 && Number(count) <= most) return Number(count);
  throw new InputError(`Give a whole number from 1 to ${describeCount(most)}.`, { file: label });
}

async function runSweep({ page, order, subject, files, request }: Study): Promise<void> {
  const most = STUDY_LIMITS.runsInWorkbench;
  const plan = await SweepPlan.create(subject, { ...request, samples: countIn(order, 'Samples', most) });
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
  await page.finished();
}

async function runTune({ page, order, subject, files, request }: Study): Promise<void> {
  const plan = await planTune([subject], {
    ...request,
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
  const result = await tune(plan, startRunners(files.record, order.workers), ({ candidate, total }) => {
    void page.candidate({ ...candidate, set: settingsFor(plan.knobs, candidate.values) }, total);
  });
  await page.finished(result);
}

async function lead(): Promise<void> {
  const page = connect<StudyHost>(self);
  try {
    const order = await page.order();
    const files = RecordedFiles.over({ library: order.library, read: page.read, list: page.list });
    await page.admit(order.trial);
    // As on the command line, a sweep's hash covers the plugins.
    for (const { file, source } of await listPlugins())
      files.record.files.set(file, new TextEncoder().encode(source));
    const subject = await Subject.open(order.trial, files, {
      plugins: await loadPlugins(),
      beforeLoad: page.admit,
    });
    const vary = order.vary.map((one) => ({ ...one, place: { file: one.path } }));
    const study = { page, order, subject, files, request: { vary, varyOnly: true } };
    await (order.kind === 'sweep' ? runSweep(study) : runTune(study));
  } catch (error) {
    await page.failed(toFailure(error));
  }
}

if (self.name === RUNNER) serveRuns(self);
else void lead();
