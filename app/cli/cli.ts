import { CommanderError } from 'commander';
import { NoAddressRoom } from '../../plant-models/address-room.ts';
import { InputError } from '../../sim-core/base/input-error.ts';
import { errorCode, fileError } from '../node/file-error.ts';
import { program } from './commands.ts';
import { EXIT, printError } from './terminal.ts';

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
