/** How the core reaches files, whichever platform it runs on. Paths use forward slashes. */
export interface FileSource {
  /** The folder that holds the shipped examples, with the presets under `motors` and `boards`. */
  readonly library: string;
  /** Rejects with an InputError that says why the file cannot be read. */
  read(path: string): Promise<Uint8Array>;
  /** The names of the files in a folder. */
  list(folder: string): Promise<string[]>;
}
