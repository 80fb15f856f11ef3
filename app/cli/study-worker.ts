import { workerData } from 'piscina';
import { RecordedFiles, type FileRecord } from '../../sim-core/studies/recorded-files.ts';
import { runTrial, type Outcome, type Trial } from '../../sim-core/studies/trial.ts';
import { loadPlugins } from '../library/load-plugin.ts';

export interface WorkerSetup {
  record: FileRecord;
  plugins: string[];
}

const setup = workerData as WorkerSetup;
const files = new RecordedFiles(setup.record);
const plugins = await loadPlugins(setup.plugins);

export default function run(trial: Trial): Promise<Outcome> {
  return runTrial(trial, files, plugins);
}
