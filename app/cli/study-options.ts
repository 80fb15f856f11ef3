import { type Command, InvalidArgumentError, Option } from 'commander';
import { STUDY_LIMITS } from '../../sim-core/base/text/limits.ts';
import type { Varied } from '../../sim-core/studies/subject.ts';
import { type ScenarioOptions, withScenarioOptions } from './options.ts';

const MOST_WORKERS = 256;

export interface StudyOptions extends ScenarioOptions {
  vary?: Varied[];
  seed?: number;
  workers?: number;
  save?: string;
  json?: boolean;
}

/** Shards count from 1. */
export interface Shard {
  index: number;
  count: number;
}

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

function addVaried(written: string, earlier: Varied[] = []): Varied[] {
  const [, path, text] = /^\s*([^=\s][^=]*?)\s*=\s*(\S.*)$/s.exec(written) ?? [];
  if (path === undefined) throw new InvalidArgumentError('Write PATH=VALUES, as the examples in --help do.');
  if (earlier.some((other) => other.path === path))
    throw new InvalidArgumentError(`${path} is varied twice.`);
  return [...earlier, { path, text, place: { file: `--vary ${path}` } }];
}

function parseShard(text: string): Shard {
  const [index, count] = /^(\d{1,7})\/(\d{1,7})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Write I/N, with I from 1 to N.');
}

function withStudyOptions(command: Command): Command {
  return withScenarioOptions(command)
    .option('--seed <N>', 'for the random choices (default: 1)', wholeNumber(0, 2 ** 32 - 1))
    .option('--workers <N>', 'runs at a time (default: one for each core)', wholeNumber(1, MOST_WORKERS))
    .option('--json', 'print the summary as JSON');
}

const VALUE_FORMS = `
VALUES:
  20, 40, 80                  a list, of numbers or of anything else
  0..300 deg step 60 deg      a range by steps
  10..160 in 5 [log]          a range by count, evenly or by ratios
  +-10 % [normal]             random, around the scenario's value
  1.2 ohm +-0.1 ohm           random, around this value
  random 10..14 V             random, anywhere in the range

An interrupted sweep resumes when the same command is given again.`;

export function withSweepOptions(command: Command): Command {
  command
    .description('run a scenario over grids, lists and random tolerances')
    .argument('<SCENARIO>', 'a file or an example; its "sweep" section gives the defaults')
    .option('--vary <PATH=VALUES>', 'an axis of the sweep; may be repeated', addVaried)
    .option(
      '--samples <N>',
      'random draws at each grid point (default: 20)',
      wholeNumber(1, STUDY_LIMITS.runs),
    )
    .option('--csv <FILE>', 'one row for each run; "-" is standard output (default: NAME-sweep.csv)')
    .option('--shard <I/N>', 'run only part I of N, for "dyno08 merge"', parseShard)
    .option('--fresh', 'start again, dropping the rows of an interrupted sweep')
    .option('--row <N>', "run nothing, and print this row's values", wholeNumber(1, STUDY_LIMITS.runs))
    .option('--save <FILE>', 'with --row: write it as a scenario')
    .option('--open', 'with --row: open it in the workbench')
    .option('--browser', 'with --open: serve the workbench for a browser')
    .addHelpText('after', VALUE_FORMS);
  return withStudyOptions(command);
}

export function withMergeOptions(command: Command): Command {
  return command
    .description('join the shards of a sweep, and summarise them')
    .argument('<SHARD...>', 'the CSV files that "sweep --shard" wrote')
    .option('--csv <FILE>', 'write all the rows, as one sweep would have; "-" is standard output')
    .option('--json', 'print the summary as JSON');
}

export function withTuneOptions(command: Command): Command {
  command
    .description('search firmware variables for the least of a measure, while the expectations hold')
    .argument(
      '<SCENARIO...>',
      'files, folders or examples; the "tune" section of the first gives the defaults',
    )
    .option('--vary <PATH=LOW..HIGH>', 'a value to search, and its bounds; may be repeated', addVaried)
    .option('--minimise <MEASURE>', 'a named measure or an expression; over several scenarios, its mean')
    .addOption(new Option('--minimize <MEASURE>').hideHelp())
    .option(
      '--verify <SCENARIO>',
      'try the result on a scenario that the search does not use; may be repeated',
      (name, earlier: string[] = []) => [...earlier, name],
    )
    .option('--runs <N>', 'sets of values to try (default: 160)', wholeNumber(1, STUDY_LIMITS.candidates))
    .option('--save <FILE>', 'write the first scenario with the values found');
  return withStudyOptions(command);
}
