import { createWriteStream } from 'node:fs';
import type { Writable } from 'node:stream';
import { InputError } from '../../sim-core/input-error.ts';
import { AtomicFile, linkTarget } from '../node/atomic-file.ts';
import { fileError } from '../node/file-error.ts';
import { statOf } from '../node/files.ts';

/** Where a result goes. Every failure is an InputError. */
export interface Output {
  write(data: string | Uint8Array): void;
  /** Resolves once the reader has taken all that was written. */
  drain?(): Promise<void>;
  /** Once this has returned, `commit` can hardly fail. */
  close(): Promise<void> | void;
  commit(): void;
  discard(): void;
}

/** A pipe or a device, which has no earlier result to keep. */
class StreamOutput implements Output {
  private taken: Promise<Error | null | undefined> = Promise.resolve(undefined);
  private failure: Error | undefined;

  constructor(
    private readonly stream: Writable,
    private readonly name: string,
  ) {
    stream.on('error', (error) => (this.failure ??= error));
  }

  write(data: string | Uint8Array): void {
    // The stream holds on to the bytes, and the writer may use them again.
    this.taken = new Promise((done) => this.stream.write(Buffer.from(data), done));
  }

  async drain(): Promise<void> {
    const error = await this.taken;
    if (error) throw fileError(this.failure ?? error, this.name, 'written');
  }

  close(): Promise<void> {
    return this.drain();
  }

  commit(): void {
    if (this.stream !== process.stdout) this.stream.end();
  }

  discard(): void {
    if (this.stream !== process.stdout) this.stream.destroy();
  }
}

export function isStandardOutput(path: string | undefined): boolean {
  return path !== undefined && /^(-|\/dev\/stdout|\/dev\/fd\/1)$/.test(path);
}

function isStream(path: string): boolean {
  const stats = statOf(path);
  return (
    stats !== undefined &&
    (/^\/dev\/(stderr|fd\/\d+)$/.test(path) || !(stats.isFile() || stats.isDirectory()))
  );
}

/** The same for every name of one file: links, and letter case where the disk ignores it. */
function identityOf(path: string): string {
  const stats = statOf(path);
  return stats?.ino ? `${stats.dev}:${stats.ino}` : linkTarget(path);
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A command's result files. It keeps them off the inputs and off each other, and clears drafts away on Ctrl-C. */
export class Outputs {
  private readonly taken = new Map<string, string>();
  private readonly opened: Output[] = [];

  constructor(inputs: Iterable<string>) {
    for (const input of inputs) this.taken.set(identityOf(input), `the input ${input}`);
    process.once('exit', this.discard);
    for (const signal of SIGNALS) process.once(signal, this.interrupt);
    // Past a size limit, a write should fail rather than end the process.
    if (process.platform !== 'win32') process.on('SIGXFSZ', () => {});
  }

  /** Refuses now what could not be written later. `option` names the output in messages. */
  reserve(path: string, option: string): void {
    if (path === '') throw new InputError(`${option} needs a file name.`);
    if (!isStandardOutput(path) && isStream(path)) return;
    const identity = isStandardOutput(path) ? '-' : identityOf(path);
    const holder = this.taken.get(identity);
    if (holder) {
      const clash =
        identity === '-' ? `cannot share standard output with ${holder}` : `would overwrite ${holder}`;
      throw new InputError(
        `${option} ${clash}. Choose another file.`,
        identity === '-' ? undefined : { file: path },
      );
    }
    this.taken.set(identity, `the output of ${option}`);
    if (identity !== '-') new AtomicFile(path).discard();
  }

  open(path: string): Output {
    let output: Output;
    if (isStandardOutput(path)) output = new StreamOutput(process.stdout, 'standard output');
    else if (isStream(path)) output = new StreamOutput(createWriteStream(path, { flags: 'a' }), path);
    else output = new AtomicFile(path);
    this.opened.push(output);
    return output;
  }

  /** Puts all that is open in place, but only once all of it is on the disk. */
  async commit(): Promise<void> {
    for (const output of this.opened) await output.close();
    while (this.opened.length > 0) this.opened.shift()?.commit();
  }

  readonly discard = (): void => {
    for (const output of this.opened.splice(0)) output.discard();
  };

  private readonly interrupt = (signal: NodeJS.Signals): void => {
    this.discard();
    // Ending by the signal itself tells a calling shell to stop as well.
    process.kill(process.pid, signal);
  };
}
