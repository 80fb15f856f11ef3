import { Command, Option } from 'commander';
import { STUDY_LIMITS } from '../../sim-core/base/text/limits.ts';
import { VERSION } from '../node/version.ts';
import { addName, addSetting, addVaried, parsePort, parseShard, wholeNumber } from './options.ts';

const MOST_WORKERS = 256;

/** A command with the parts that several of ours share. */
class DynoCommand extends Command {
  override createCommand(name?: string): DynoCommand {
    return new DynoCommand(name);
  }

  setAndPlugin(): this {
    return this.option(
      '--set <PATH=VALUE>',
      'change any value of the scenario; may be repeated',
      addSetting,
    ).option('--plugin <FILE>', 'load your own models from this module; may be repeated', addName);
  }

  scenarioOptions(): this {
    return this.setAndPlugin().option('--firmware <FILE>', "run this image in place of the scenario's");
  }

  studyOptions(): this {
    return this.scenarioOptions()
      .option('--seed <N>', 'for the random choices (default: 1)', wholeNumber(0, 2 ** 32 - 1))
      .option('--workers <N>', 'runs at a time (default: one for each core)', wholeNumber(1, MOST_WORKERS))
      .option('--json', 'print the summary as JSON');
  }

  examples(...examples: string[]): this {
    const lines = examples.map((example) => `\n  dyno08 ${example}`).join('');
    return this.addHelpText('after', `\n${examples.length > 1 ? 'Examples' : 'Example'}:${lines}`);
  }

  /**
   * The action is a function that gives the exit status. Its module loads only when it is used: start-up is a large
   * share of a short run.
   */
  runs<Args extends unknown[]>(load: () => Promise<(...args: Args) => Promise<number>>): this {
    return this.action(async (...args) => {
      const status = await (await load())(...(args as Args));
      process.exitCode ||= status;
    });
  }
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

export const program = new DynoCommand('dyno08')
  .description(
    'A virtual dynamometer for motor-control firmware. A SCENARIO is a file, or the name of an example.',
  )
  .version(VERSION)
  .exitOverride()
  .showHelpAfterError('Add --help for the options and an example.')
  .addHelpText(
    'after',
    '\nExit status: 0 all expectations hold, 1 one failed, 2 bad input, 3 internal error.',
  )
  .examples('run speed-step', 'init build/drive.elf', 'run --help');

program
  .command('run')
  .scenarioOptions()
  .description('run scenarios and judge their expectations')
  .argument('<SCENARIO...>', 'files, folders or examples')
  .option('--csv <FILE>', 'write the recorded signals; "-" is standard output')
  .option('--vcd <FILE>', 'write them for a waveform viewer, with exact edges')
  .option('--report <FILE>', 'write one HTML page with plots and verdicts')
  .option('--junit <FILE>', 'write the verdicts as JUnit XML, for CI')
  .option('--json', 'print the results as JSON, in place of the summary')
  .option('--save-flash <FILE>', 'write the FLASH, as the run left it, as S-records')
  .option('--serial <PORT>', 'bridge the serial port to TCP on 127.0.0.1, at real-time pace', parsePort)
  .option('--serial-wait', 'with --serial: start once a program has connected')
  .runs(async () => (await import('./run.ts')).run)
  .examples(
    'run phase-short --csv short.csv --report short.html',
    'run speed-step --set fw.kp=60 --set "load.torque=20 mN*m"',
    'run tests/ --firmware build/drive.elf --junit results.xml --csv "{name}.csv"',
  );

program
  .command('sweep')
  .description('run a scenario over grids, lists and random tolerances')
  .argument('<SCENARIO>', 'a file or an example; its "sweep" section gives the defaults')
  .option('--vary <PATH=VALUES>', 'an axis of the sweep; may be repeated', addVaried)
  .option('--samples <N>', 'random draws at each grid point (default: 20)', wholeNumber(1, STUDY_LIMITS.runs))
  .option('--csv <FILE>', 'one row for each run; "-" is standard output (default: NAME-sweep.csv)')
  .option('--shard <I/N>', 'run only part I of N, for "dyno08 merge"', parseShard)
  .option('--fresh', 'start again, dropping the rows of an interrupted sweep')
  .option('--row <N>', "run nothing, and print this row's values", wholeNumber(1, STUDY_LIMITS.runs))
  .option('--save <FILE>', 'with --row: write it as a scenario')
  .option('--open', 'with --row: open it in the workbench')
  .option('--browser', 'with --open: serve the workbench for a browser')
  .addHelpText('after', VALUE_FORMS)
  .studyOptions()
  .runs(async () => (await import('./sweep.ts')).sweep)
  .examples(
    'sweep fault-campaign --csv campaign.csv',
    'sweep speed-step --vary "fw.kp=20, 40, 80" --vary "fw.ki=10..160 in 5 log"',
    'sweep speed-step --vary "motor.resistance=+-10 %" --samples 100 --shard 1/4',
    'sweep fault-campaign --row 17 --open',
  );

program
  .command('merge')
  .description('join the shards of a sweep, and summarise them')
  .argument('<SHARD...>', 'the CSV files that "sweep --shard" wrote')
  .option('--csv <FILE>', 'write all the rows, as one sweep would have; "-" is standard output')
  .option('--json', 'print the summary as JSON')
  .runs(async () => (await import('./merge.ts')).merge)
  .examples('merge shard-*.csv --csv campaign.csv');

program
  .command('tune')
  .description('search firmware variables for the least of a measure, while the expectations hold')
  .argument('<SCENARIO...>', 'files, folders or examples; the "tune" section of the first gives the defaults')
  .option('--vary <PATH=LOW..HIGH>', 'a value to search, and its bounds; may be repeated', addVaried)
  .option('--minimise <MEASURE>', 'a named measure or an expression; over several scenarios, its mean')
  .addOption(new Option('--minimize <MEASURE>').hideHelp())
  .option(
    '--verify <SCENARIO>',
    'try the result on a scenario that the search does not use; may be repeated',
    addName,
  )
  .option('--runs <N>', 'sets of values to try (default: 160)', wholeNumber(1, STUDY_LIMITS.candidates))
  .option('--save <FILE>', 'write the first scenario with the values found')
  .studyOptions()
  .runs(async () => (await import('./tune.ts')).tune)
  .examples(
    'tune tune-speed',
    'tune light.yaml heavy.yaml --vary fw.kp=1..400 --vary fw.ki=1..400 --minimise settling',
  );

program
  .command('open')
  .setAndPlugin()
  .description('open the workbench')
  .argument('[SCENARIO]', 'a file, an example or a firmware image')
  .option('--browser', 'serve it on 127.0.0.1 for a browser, in place of the window')
  .runs(async () => (await import('./open.ts')).open)
  .examples('open phase-short', 'open spring.yaml --plugin spring.js');

program
  .command('init')
  .description('write a starter scenario for a firmware image')
  .argument('<FIRMWARE>', 'ELF, S-records or Intel HEX')
  .option(
    '-o, --output <FILE>',
    'where to write it; "-" is standard output (default: the image\'s name, with .yaml)',
  )
  .option('--motor <MOTOR>', 'a preset or a motor file')
  .runs(async () => (await import('./init.ts')).init)
  .examples('init build/drive.elf');

program
  .command('check')
  .scenarioOptions()
  .description("validate scenarios without running them, and show what the motor's figures imply")
  .argument('<SCENARIO...>', 'files, folders or examples')
  .runs(async () => (await import('./check.ts')).check)
  .examples('check drive.yaml');

program
  .command('list')
  .description('list the examples and presets')
  .runs(async () => (await import('./list.ts')).list)
  .examples('list');
