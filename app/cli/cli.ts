import { Command, CommanderError } from 'commander';
import { NoAddressRoom } from '../../plant-models/address-room.ts';
import { InputError } from '../../sim-core/base/input-error.ts';
import { errorCode, fileError } from '../node/file-error.ts';
import { VERSION } from '../node/version.ts';
import { parsePort, withExamples, withScenarioOptions, withSetAndPlugin } from './options.ts';
import { withMergeOptions, withSweepOptions, withTuneOptions } from './study-options.ts';
import { EXIT, printError } from './terminal.ts';

// Each command's module loads only when it is used: start-up is a large share of a short run.

const program = new Command('dyno08')
  .description(
    'A virtual dynamometer for motor-control firmware. A SCENARIO is a file, or the name of an example.',
  )
  .version(VERSION)
  .exitOverride()
  .showHelpAfterError('Add --help for the options and an example.')
  .addHelpText(
    'after',
    '\nExit status: 0 all expectations hold, 1 one failed, 2 bad input, 3 internal error.',
  );
withExamples(program, 'run speed-step', 'init build/drive.elf', 'run --help');

/** An action from a function that gives the exit status. */
function exitsWith<Args extends unknown[]>(
  load: () => Promise<(...args: Args) => Promise<number>>,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    const status = await (await load())(...args);
    process.exitCode ||= status;
  };
}

withExamples(
  withScenarioOptions(program.command('run'))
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
    .action(exitsWith(async () => (await import('./run.ts')).run)),
  'run phase-short --csv short.csv --report short.html',
  'run speed-step --set fw.kp=60 --set "load.torque=20 mN*m"',
  'run tests/ --firmware build/drive.elf --junit results.xml --csv "{name}.csv"',
);

withExamples(
  withSweepOptions(program.command('sweep')).action(
    exitsWith(async () => (await import('./sweep.ts')).sweep),
  ),
  'sweep fault-campaign --csv campaign.csv',
  'sweep speed-step --vary "fw.kp=20, 40, 80" --vary "fw.ki=10..160 in 5 log"',
  'sweep speed-step --vary "motor.resistance=+-10 %" --samples 100 --shard 1/4',
  'sweep fault-campaign --row 17 --open',
);

withExamples(
  withMergeOptions(program.command('merge')).action(
    exitsWith(async () => (await import('./merge.ts')).merge),
  ),
  'merge shard-*.csv --csv campaign.csv',
);

withExamples(
  withTuneOptions(program.command('tune')).action(exitsWith(async () => (await import('./tune.ts')).tune)),
  'tune tune-speed',
  'tune light.yaml heavy.yaml --vary fw.kp=1..400 --vary fw.ki=1..400 --minimise settling',
);

withExamples(
  withSetAndPlugin(program.command('open'))
    .description('open the workbench')
    .argument('[SCENARIO]', 'a file, an example or a firmware image')
    .option('--browser', 'serve it on 127.0.0.1 for a browser, in place of the window')
    .action(exitsWith(async () => (await import('./open.ts')).open)),
  'open phase-short',
  'open spring.yaml --plugin spring.js',
);

withExamples(
  program
    .command('init')
    .description('write a starter scenario for a firmware image')
    .argument('<FIRMWARE>', 'ELF, S-records or Intel HEX')
    .option(
      '-o, --output <FILE>',
      'where to write it; "-" is standard output (default: the image\'s name, with .yaml)',
    )
    .option('--motor <MOTOR>', 'a preset or a motor file')
    .action(exitsWith(async () => (await import('./init.ts')).init)),
  'init build/drive.elf',
);

withExamples(
  withScenarioOptions(program.command('check'))
    .description("validate scenarios without running them, and show what the motor's figures imply")
    .argument('<SCENARIO...>', 'files, folders or examples')
    .action(exitsWith(async () => (await import('./check.ts')).check)),
  'check drive.yaml',
);

withExamples(
  program
    .command('list')
    .description('list the examples and presets')
    .action(exitsWith(async () => (await import('./list.ts')).list)),
  'list',
);

function statusFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.passed : EXIT.badInput;
  if (error instanceof InputError) {
    printError(error);
    return EXIT.badInput;
  }
  if (error instanceof NoAddressRoom) printError(error);
  else
    console.error(
      'dyno08: internal error. This is a fault in Dyno08 or a plugin, not in your files.\n',
      error,
    );
  return EXIT.internalError;
}

// A reader that has seen enough, such as `head`, is no failure. A full disk is.
process.stdout.on('error', (error) => {
  if (errorCode(error) === 'EPIPE') return;
  process.once('beforeExit', () => {
    if (process.exitCode !== EXIT.badInput)
      process.exitCode = statusFor(fileError(error, 'standard output', 'written'));
  });
});
process.stderr.on('error', () => {});
process.on('uncaughtException', (error) => process.exit(statusFor(error)));

program.parseAsync().catch((error: unknown) => (process.exitCode = statusFor(error)));
