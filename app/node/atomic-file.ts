import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  writeSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../sim-core/input-error.ts';
import { fileError } from './file-error.ts';
import { statOf } from './files.ts';

const MOST_LINKS = 40;
let made = 0;

/** The file that a symbolic link leads to, even one that does not exist yet. */
export function linkTarget(path: string): string {
  let target = resolve(path);
  for (let hops = 0; hops < MOST_LINKS; hops++) {
    try {
      target = resolve(realpathSync(dirname(target)), basename(target));
      target = resolve(dirname(target), readlinkSync(target));
    } catch {
      break;
    }
  }
  return target;
}

/**
 * A file that takes the place of `path` only once it is whole. Until `commit`, whatever was there stays
 * as it was. Every failure is an InputError.
 */
export class AtomicFile {
  private readonly target: string;
  private readonly draft: string;
  private descriptor: number | undefined;

  constructor(readonly path: string) {
    this.target = linkTarget(path);
    this.draft = join(
      dirname(this.target),
      `.${basename(this.target).slice(0, 60)}.${process.pid}-${made++}.part`,
    );
    const existing = statOf(this.target);
    if (existing ? !existing.isFile() : /[\\/]$/.test(path)) {
      const kind = existing && !existing.isDirectory() ? 'a device or a pipe' : 'a folder';
      throw new InputError(`This file cannot be written: it is ${kind}.`, { file: path });
    }
    this.attempt(() => {
      // A rename would replace a write-protected file without asking.
      if (existing) accessSync(this.target, constants.W_OK);
      this.descriptor = openSync(this.draft, 'wx');
      if (existing) fchmodSync(this.descriptor, existing.mode);
    });
  }

  write(data: string | Uint8Array): void {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    this.attempt(() => {
      for (let done = 0; done < bytes.length && this.descriptor !== undefined;)
        done += writeSync(this.descriptor, bytes, done);
    });
  }

  /** Brings all of it to the disk. Some file systems only now tell that they are full. */
  close(): void {
    this.attempt(() => {
      if (this.descriptor !== undefined) fsyncSync(this.descriptor);
      this.release();
    });
  }

  commit(): void {
    this.close();
    this.attempt(() => renameSync(this.draft, this.target));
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
