import {
  accessSync,
  closeSync,
  constants,
  copyFileSync,
  fchmodSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { InputError } from '../../sim-core/base/input-error.ts';
import { errorCode, fileError, ifPossible } from './file-error.ts';
import { namesIn, statOf } from './files.ts';
import { hasEnded, newOwner, OWNER, randomDigits } from './owner.ts';
import { realPath } from './real-path.ts';

const DRAFT = new RegExp(`^\\..*\\.(${OWNER.source})\\.part$`);
/** Milliseconds. */
const DAY = 86_400_000;
/** Milliseconds between tries. On Windows, a virus scanner or an indexer holds a new file for a moment. */
const RETRY_PAUSES = [10, 30, 60, 100, 300, 500];

/** Removes the drafts of processes that were killed. */
export function removeStaleDrafts(folder: string): void {
  for (const name of namesIn(folder)) {
    const owner = DRAFT.exec(name)?.[1];
    const path = join(folder, name);
    // It may be another user's.
    if (owner && hasEnded(owner, statOf(path)?.mtimeMs ?? 0, DAY)) ifPossible(() => rmSync(path));
  }
}

/** What Windows says of a file that another program has open. */
const isInUse = (error: unknown): boolean => /^(EPERM|EACCES|EBUSY)$/.test(errorCode(error) ?? '');
const IN_USE = 'This file cannot be replaced: another program has it open, or permission is denied.';

function renamePatiently(from: string, to: string): void {
  for (const pause of RETRY_PAUSES) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (!isInUse(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  renameSync(from, to);
}

/** A file that could not take its place, and lies whole at `keptAs`. */
export class NotReplaced extends InputError {
  constructor(
    cause: InputError,
    readonly keptAs: string,
  ) {
    super(`${cause.reason} The result is in ${keptAs}.`, cause.place);
  }
}

/**
 * A file that takes the place of `target` only once it is whole. Until `commit`, whatever was there stays
 * as it was. Every failure is an InputError, which names `path`.
 */
export class AtomicFile {
  readonly draft: string;
  private descriptor: number | undefined;

  constructor(
    readonly path: string,
    private readonly target = realPath(path),
  ) {
    // Even in four-byte characters, this stays within the 255 bytes of a name.
    const name = [...basename(target)].slice(0, 50).join('');
    this.draft = join(dirname(target), `.${name}.${newOwner()}.part`);
    const existing = statOf(target);
    if (/[\\/]$/.test(path) || (existing && !existing.isFile())) {
      const kind =
        existing && !existing.isFile() && !existing.isDirectory() ? 'a device or a pipe' : 'a folder';
      throw new InputError(`This file cannot be written: it is ${kind}.`, { file: path });
    }
    this.attempt(() => {
      // A rename would replace a write-protected file without asking.
      if (existing) accessSync(target, constants.W_OK);
      this.descriptor = openSync(this.draft, 'wx');
      if (existing) fchmodSync(this.descriptor, existing.mode);
    });
  }

  write(data: string | Uint8Array): void {
    this.attempt(() => this.descriptor !== undefined && writeFileSync(this.descriptor, data));
  }

  /** Brings all of it to the disk. Some file systems only now tell that they are full. */
  close(): void {
    this.attempt(() => {
      if (this.descriptor !== undefined) fsyncSync(this.descriptor);
      this.release();
    });
  }

  /** With `keep`, what cannot take its place is kept beside it, and the error is a NotReplaced. */
  commit({ keep = false } = {}): void {
    this.close();
    this.attempt(() => {
      try {
        renamePatiently(this.draft, this.target);
      } catch (error) {
        const cause = isInUse(error)
          ? new InputError(IN_USE, { file: this.path })
          : fileError(error, this.path, 'written');
        throw keep && cause instanceof InputError ? new NotReplaced(cause, this.setAside()) : cause;
      }
    });
  }

  /** Does nothing after `commit`. */
  discard(): void {
    try {
      this.release();
      rmSync(this.draft, { force: true });
    } catch {
      // A draft that cannot be removed does no harm, and the first failure is the one to report.
    }
  }

  private setAside(): string {
    const { dir, name, ext } = parse(this.target);
    const path = join(dir, `${name}.new-${randomDigits()}${ext}`);
    try {
      renameSync(this.draft, path);
    } catch {
      // It is the draft that is held open.
      copyFileSync(this.draft, path, constants.COPYFILE_EXCL);
    }
    return path;
  }

  private release(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.discard();
      throw fileError(error, this.path, 'written');
    }
  }
}

export async function writeFileAtomically(path: string, data: string | Uint8Array): Promise<void> {
  const file = new AtomicFile(path);
  file.write(data);
  file.commit();
}
