import type { FileSource } from '../../sim-core/text/file-source.ts';

/** The page's one way to files: Electron's preload, or the loopback server. */
export interface Host extends FileSource {
  /** Asks the user where to save, and writes there. False if they declined. */
  exportFile(suggestedName: string, bytes: Uint8Array): Promise<boolean>;
  /** The text of a C file that the open firmware's debug data names, if it can be found. */
  readSource(file: string): Promise<string | undefined>;
}
