import { createWriteStream } from 'node:fs';
import { devNull } from 'node:os';
import { basename, dirname, resolve } from 'node:path';
import type { Writable } from 'node:stream';
import { InputError, type Place } from '../../sim-core/base/input-error.ts';
import { AtomicFile, NotReplaced, removeStaleDrafts } from '../node/atomic-file.ts';
import { fileError } from '../node/file-error.ts';
import { statOf } from '../node/files.ts';
import { fileId, realPath } from '../node/real-path.ts';
import { DraftCleaner } from './draft-cleaner.ts';
import { EXIT, printError } from './terminal.ts';

/** Where a result goes. Every failure is an InputError. */
export interface Output {
  write(data: string | Uint8Array): void;
  /** Resolves once the reader has taken all that was written. */
  drain?(): Promise<void>;
  /** Once this has returned, all of it is on the disk or with its reader. */
  close(): Promise<void> | void;
  commit(options: { keep: boolean }): void;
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

/** The summary gives way to data on standard output. */
export const summaryStream = (...paths: (string | undefined)[]): NodeJS.WriteStream =>
  paths.some(isStandardOutput) ? process.stderr : process.stdout;

/** Node would make a file of this name, which Windows' own tools cannot remove. */
const isNul = (path: string): boolean => process.platform === 'win32' && /^nul:?$/i.test(path);

export function isStream(path: string): boolean {
  if (isStandardOutput(path) || isNul(path)) return true;
  const stats = statOf(path);
  return (
    stats !== undefined &&
    (/^\/dev\/(stderr|fd\/\d+)$/.test(path) || !(stats.isFile() || stats.isDirectory()))
  );
}

/** The same for every name of one file, given its real path. */
function identityOf(target: string): string {
  return fileId(target) ?? `${fileId(dirname(target)) ?? dirname(target)}/${basename(target)}`;
}

/** On a disk that ignores letter case, ids do not always show that A.csv is a.csv: it may not exist yet. */
function caselessIdentityOf(target: string): string {
  return `any case ${identityOf(dirname(target))}/${basename(target)}`.normalize().toLowerCase();
}

/** Tries whether the file can be written, and says whether its disk ignores letter case. */
function probe(path: string, target: string): { ignoresCase: boolean } {
  const file = new AtomicFile(path, target);
  const ignoresCase = statOf(file.draft.replace(/part$/, 'PART')) !== undefined;
  file.discard();
  return { ignoresCase };
}

/** A command's result files. It keeps them off the inputs and off each other, and leaves no draft behind. */
export class Outputs {
  /** What each file is to the command, by its identity. */
  private readonly taken = new Map<string, string>();
  /** The file that was checked for each path, which is the one that is written. */
  private readonly targets = new Map<string, string>();
  private readonly folders = new Set<string>();
  private readonly setAside = new Map<string, string>();
  private readonly opened: { path: string; output: Output }[] = [];
  private cleaner: DraftCleaner | undefined;

  constructor(inputs: Iterable<string>) {
    for (const input of inputs) {
      // Some readers take `link/..` as it is written, and some as the system does.
      for (const target of [input, resolve(input)].map(realPath)) {
        for (const identity of [identityOf(target), caselessIdentityOf(target)])
          this.taken.set(identity, `the input ${input}`);
      }
    }
    process.once('exit', () => {
      this.discard();
      this.cleaner?.stop();
    });
    // Past a size limit, a write should fail rather than end the process.
    if (process.platform !== 'win32') process.on('SIGXFSZ', () => {});
  }

  /** Refuses now what could not be written later, and gives the real path. `option` names the output in messages. */
  reserve(path: string, option: string, { replace = true } = {}): string {
    if (path === '') throw new InputError(`${option} needs a file name.`);
    const take = (identity: string, clash: string, place?: Place): void => {
      const holder = this.taken.get(identity);
      if (holder) throw new InputError(`${option} ${clash} ${holder}. Choose another file.`, place);
      this.taken.set(identity, `the output of ${option}`);
    };
    if (isStandardOutput(path)) take('-', 'cannot share standard output with');
    if (isStream(path)) return path;

    const target = realPath(path);
    if (!replace && statOf(target)) {
      throw new InputError(`This file exists already. Remove it, or name another with ${option}.`, {
        file: path,
      });
    }
    const folder = dirname(target);
    take(identityOf(target), 'would overwrite', { file: path });
    if (!this.folders.has(folder)) removeStaleDrafts(folder);
    this.folders.add(folder);
    if (probe(path, target).ignoresCase) take(caselessIdentityOf(target), 'would overwrite', { file: path });
    this.targets.set(path, target);
    return target;
  }

  /** For a result that is written bit by bit. */
  open(path: string): Output {
    const output = this.begin(path);
    if (output instanceof AtomicFile) (this.cleaner ??= new DraftCleaner()).add(output.draft);
    return output;
  }

  /** For a result that is whole already. */
  write(path: string, data: string | Uint8Array): void {
    this.begin(path).write(data);
  }

  /**
   * Puts all that is open in place, but only once all of it is on the disk. A file that cannot take its place is
   * reported and sets the exit status, and the command goes on.
   */
  async commit(): Promise<void> {
    for (const { output } of this.opened) await output.close();
    for (const { path, output } of this.opened.splice(0)) {
      try {
        output.commit({ keep: true });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        if (error instanceof NotReplaced) this.setAside.set(path, error.keptAs);
        printError(error);
        process.exitCode = EXIT.badInput;
      }
    }
  }

  /** Where a committed result lies. */
  placeOf(path: string): string {
    return this.setAside.get(path) ?? path;
  }

  discard(): void {
    for (const { output } of this.opened.splice(0)) output.discard();
  }

  private begin(path: string): Output {
    const target = this.targets.get(path);
    let output: Output;
    if (target !== undefined) output = new AtomicFile(path, target);
    else if (isStandardOutput(path)) output = new StreamOutput(process.stdout, 'standard output');
    else if (isStream(path))
      output = new StreamOutput(createWriteStream(isNul(path) ? devNull : path, { flags: 'a' }), path);
    else throw new Error(`The output ${path} was not reserved.`);
    this.opened.push({ path, output });
    return output;
  }
}
