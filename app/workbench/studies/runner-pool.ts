import { RecordedFiles, type FileRecord } from '../../../sim-core/studies/recorded-files.ts';
import { failureOf, runTrial, type Outcome, type Pool, type Trial } from '../../../sim-core/studies/trial.ts';
import { connect, type Port, type Remote } from '../../worker/channel.ts';
import { loadPlugins } from '../../worker/plugins.ts';

/** The name that tells a worker that it is one of the pool. */
export const RUNNER = 'study runner';

interface RunnerService {
  take(record: FileRecord): void;
  run(trial: Trial): Promise<Outcome>;
}

export function serveRuns(port: Port): void {
  let files: RecordedFiles;
  const runner: RunnerService = {
    take: (record) => void (files = new RecordedFiles(record)),
    run: async (trial) => runTrial(trial, files, await loadPlugins()),
  };
  connect(port, runner);
}

/** Workers of this worker's own script. They end with it, and an error that they do not catch is its error. */
export function startRunners(record: FileRecord, size: number): Pool {
  const idle = Array.from({ length: size }, () => {
    const runner = connect<RunnerService>(new Worker(location.href, { type: 'module', name: RUNNER }));
    void runner.take(record);
    return runner;
  });
  const waiting: ((free: Remote<RunnerService>) => void)[] = [];
  return {
    size,
    async run(trial) {
      const free = idle.pop() ?? (await new Promise<Remote<RunnerService>>((take) => waiting.push(take)));
      const outcome = await free.run(trial).catch(failureOf);
      const next = waiting.shift();
      if (next) next(free);
      else idle.push(free);
      return outcome;
    },
  };
}
