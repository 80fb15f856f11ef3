import { InputError, type Place } from '../base/input-error.ts';
import type { FileSource } from '../base/text/file-source.ts';
import { pathBeside } from '../base/text/paths.ts';

export interface InputFile {
  file: string;
  bytes: Uint8Array;
}

/** Reads the files that a scenario names, and keeps their list. */
export class InputReader {
  readonly inputs = new Set<string>();

  constructor(readonly files: FileSource) {}

  /** A file that cannot be read is the mistake of the line that names it. */
  async read(file: string, namedAt?: Place): Promise<InputFile> {
    try {
      const bytes = await this.files.read(file);
      this.inputs.add(file);
      return { file, bytes };
    } catch (error) {
      throw error instanceof InputError && namedAt ? new InputError(error.message, namedAt) : error;
    }
  }

  /** The path counts from the file in which it is written. */
  readNamed(path: string, namedAt: Place): Promise<InputFile> {
    return this.read(pathBeside(namedAt.file, path), namedAt);
  }
}

/** Keeps what was made of some bytes: a sweep loads one scenario thousands of times, from the same bytes. */
export class ReadCache<T> {
  private readonly known = new WeakMap<Uint8Array, { others: unknown[]; result: T }>();

  get(bytes: Uint8Array, others: unknown[], make: () => T): T {
    const known = this.known.get(bytes);
    const same =
      known?.others.length === others.length && known.others.every((other, i) => other === others[i]);
    if (same) return known.result;
    const result = make();
    this.known.set(bytes, { others, result });
    return result;
  }
}
