import { InputError } from '../../sim-core/base/input-error.ts';
import { distinctName } from '../../sim-core/scenario/names.ts';
import { decodeText } from '../../sim-core/base/text/decode.ts';
import type { FileSource } from '../../sim-core/base/text/file-source.ts';
import { hasScenarioEnding } from '../../sim-core/base/text/paths.ts';
import { loadPlugins } from '../library/load-plugin.ts';
import { diagnosticsOf, type Outcome, statusOf, tally } from '../report/outcome.ts';
import type { RunOptions } from './options.ts';
import { Outputs, summaryStream } from './outputs.ts';
import { runOne } from './run-one.ts';
import { loadArguments, orInputError, type ScenarioArgument, tooManyRows } from './scenario-arguments.ts';
import { fullSummary, shortSummary } from './summary.ts';
import { EXIT, printError, printLines, printWarning } from './terminal.ts';

const NAME = '{name}';
const FOR_EACH_SCENARIO = { csv: '--csv', vcd: '--vcd', saveFlash: '--save-flash' } as const;

/** Every output is checked before the first run begins. */
function reserveOutputs(loaded: ScenarioArgument[], options: RunOptions, outputs: Outputs): void {
  if (options.serial !== undefined && loaded.length > 1) throw new InputError('--serial takes one scenario.');
  if (options.serialWait && options.serial === undefined)
    throw new InputError('--serial-wait needs --serial PORT.');
  if (options.json) outputs.reserve('-', '--json');
  for (const [key, option] of Object.entries(FOR_EACH_SCENARIO)) {
    const path = options[key as keyof typeof FOR_EACH_SCENARIO];
    if (path === undefined) continue;
    if (loaded.length > 1 && !path.includes(NAME)) {
      throw new InputError(
        `With several scenarios, ${option} needs a file for each. Put ${NAME} in the path.`,
      );
    }
    for (const { label } of loaded) outputs.reserve(path.split(NAME).join(label), option);
  }
  if (options.report !== undefined) outputs.reserve(options.report, '--report');
  if (options.junit !== undefined) outputs.reserve(options.junit, '--junit');
}

async function sourceTexts(outcomes: Outcome[], files: FileSource): Promise<Map<string, string>> {
  const paths = outcomes.flatMap((outcome) =>
    'error' in outcome ? [] : [outcome.scenario.file, ...outcome.scenario.inputs.filter(hasScenarioEnding)],
  );
  return new Map(
    await Promise.all(paths.map(async (path) => [path, decodeText(await files.read(path), path)] as const)),
  );
}

async function writeReports(
  outcomes: Outcome[],
  options: RunOptions,
  outputs: Outputs,
  files: FileSource,
): Promise<void> {
  if (options.json) outputs.write('-', (await import('../report/json.ts')).jsonReport(outcomes));
  if (options.junit !== undefined)
    outputs.write(options.junit, (await import('../report/junit.ts')).junitReport(outcomes));
  if (options.report !== undefined) {
    const { htmlReport } = await import('../report/html.ts');
    const changes = [
      ...Object.entries(options.set ?? {}).map(([path, value]) => `--set "${path}=${value}"`),
      ...(options.firmware === undefined ? [] : [`--firmware ${options.firmware}`]),
      ...(options.plugin ?? []).map((file) => `--plugin ${file}`),
    ];
    outputs.write(
      options.report,
      htmlReport(outcomes, { sources: await sourceTexts(outcomes, files), changes }),
    );
  }
  await outputs.commit();
}

export async function run(names: string[], options: RunOptions): Promise<number> {
  const { loaded, inputs, files } = await loadArguments(names, options);
  const alone = loaded.length === 1;
  if (alone && loaded[0].scenario instanceof InputError) throw loaded[0].scenario;
  const outputs = new Outputs(inputs);
  reserveOutputs(loaded, options, outputs);
  const plugins = await loadPlugins(options.plugin ?? []);
  const { csv, vcd, saveFlash, report, junit } = options;
  const stream = summaryStream(csv, vcd, saveFlash, report, junit);
  const summarise = (lines: string[]): void => printLines(stream, options.json ? [] : lines);

  const valid = loaded.flatMap(({ scenario }) => (scenario instanceof InputError ? [] : [scenario]));

  const attempt = async ({ scenario, label }: ScenarioArgument): Promise<Outcome> => {
    if (scenario instanceof InputError) throw scenario;
    const excess = (csv ?? vcd) !== undefined && tooManyRows(scenario);
    if (excess) throw excess;
    scenario.warnings.forEach(printWarning);
    const own = (path: string | undefined): string | undefined => path?.split(NAME).join(label);
    const job = { ...options, csv: own(csv), vcd: own(vcd), saveFlash: own(saveFlash) };
    const finished = await runOne(scenario, plugins, job, outputs);
    for (const warning of diagnosticsOf(finished.result))
      printWarning(alone ? warning : `${scenario.file}: ${warning}`);
    const name = distinctName(scenario, valid);
    summarise(
      alone
        ? fullSummary(stream, finished)
        : shortSummary(stream, { ...finished, result: { ...finished.result, name } }),
    );
    return finished;
  };

  const outcomes: Outcome[] = [];
  for (const argument of loaded) {
    const ended = await orInputError(() => attempt(argument));
    const outcome = ended instanceof InputError ? { file: argument.file, error: ended } : ended;
    outcomes.push(outcome);
    if (!('error' in outcome)) continue;
    if (alone) throw outcome.error;
    printError(outcome.error);
    summarise(shortSummary(stream, outcome));
  }
  if (!alone) summarise(['', tally(outcomes)]);
  await writeReports(outcomes, options, outputs, files);
  const statuses = outcomes.map(statusOf);
  return statuses.includes('error') ? EXIT.badInput : statuses.includes('failed') ? EXIT.failed : EXIT.passed;
}
