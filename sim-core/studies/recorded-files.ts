import { InputError } from '../base/input-error.ts';
import type { FileSource } from '../base/text/file-source.ts';

/** The files of a study as plain data, for its workers. Text in place of a file's bytes says why it has none. */
export interface FileRecord {
  library: string;
  files: Map<string, Uint8Array | string>;
  folders: Map<string, string[]>;
}

/** Reads each file once. Every run of a study thus sees the same bytes, even if the firmware is rebuilt meanwhile. */
export class RecordedFiles implements FileSource {
  readonly library: string;

  /** Without an `origin`, only what the record holds can be read. */
  constructor(
    readonly record: FileRecord,
    private readonly origin?: FileSource,
  ) {
    this.library = record.library;
  }

  static over(origin: FileSource): RecordedFiles {
    return new RecordedFiles({ library: origin.library, files: new Map(), folders: new Map() }, origin);
  }

  async read(path: string): Promise<Uint8Array> {
    const { files } = this.record;
    if (this.origin && !files.has(path)) {
      const read = await this.origin.read(path).catch((error: unknown) => {
        if (error instanceof InputError) return error.reason;
        throw error;
      });
      files.set(path, read);
    }
    const bytes = files.get(path) ?? 'This file was not read when the study began.';
    if (typeof bytes === 'string') throw new InputError(bytes, { file: path });
    return bytes;
  }

  async list(folder: string): Promise<string[]> {
    const { folders } = this.record;
    if (this.origin && !folders.has(folder)) folders.set(folder, await this.origin.list(folder));
    return folders.get(folder) ?? [];
  }
}
