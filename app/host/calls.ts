import type { Scenario } from '../../sim-core/scenario/scenario.ts';
import type { RawValue } from '../../sim-core/base/units/unit.ts';
import type { Failure } from '../worker/channel.ts';

// What the page can ask of its host. Paths are absolute, with forward slashes.

export interface OpenedFile {
  path: string;
  /** A shipped example is never written. A copy is what a browser handed over; its original is out of reach. */
  origin: 'file' | 'example' | 'copy';
  /** Absent for a bare firmware image. */
  content?: Content;
  /** The symbol file beside a bare image that cannot hold symbols itself. */
  symbols?: string;
  /** Where the scenario's relative paths start from. For a bare image, a name beside it. */
  scenarioPath: string;
}

export interface Content {
  text: string;
  /** Names the bytes on disk, so that a save can tell whether someone else has changed them. */
  revision: string;
}

/** For each file, a text that changes when the file does. Empty while it is missing. */
export type Stamps = Record<string, string>;

/** `stamps` holds every input that was asked for, as it was just before it was read. */
export type Loaded = { stamps: Stamps } & ({ scenario: Scenario } | { failure: Failure });

/** Unsaved text, kept in case the workbench does not close in good order. */
export interface Draft {
  /** The scenario, or the bare firmware for which the text was begun. */
  path: string;
  text: string;
  /** The revision that the text was edited from. */
  revision?: string;
}

export interface OpenRequest {
  path: string;
  set: Record<string, RawValue>;
}

export interface Startup {
  library: string;
  /** The folder that holds what browsers have handed over. */
  copies: string;
  preferences: Record<string, unknown>;
  /** What the command line asked for, or what was open before the page was loaded again. */
  open?: OpenRequest;
}

export interface MenuEntry {
  id: string;
  menu: string;
  label: string;
  /** Such as `Mod+Shift+S`. */
  shortcut?: string;
  enabled: boolean;
  checked?: boolean;
}

/** What both routes do alike. */
export interface FileCalls {
  start(): Promise<Startup>;
  read(path: string): Promise<Uint8Array>;
  list(folder: string): Promise<string[]>;
  /** Opens an example, a recent file, or one that the user has just chosen. */
  open(path: string): Promise<OpenedFile>;
  close(): Promise<void>;
  /** What an opened scenario's file holds now. Undefined if it is gone. */
  content(path: string): Promise<Content | undefined>;
  /** Reads `text` as the scenario of an opened file. If that succeeds, the page may read its inputs too. */
  load(path: string, text: string, set: Record<string, RawValue>): Promise<Loaded>;
  stamps(paths: string[]): Promise<Stamps>;
  /** The text of a source file that a loaded firmware's debug data names, if it can be found. */
  readSource(file: string): Promise<string | undefined>;
  /** The new revision, or undefined if nothing was written because the file is no longer at `revision`. */
  save(path: string, text: string, revision: string | undefined): Promise<string | undefined>;
  recentFiles(): Promise<string[]>;
  drafts(): Promise<Draft[]>;
  keepDraft(draft: Draft): Promise<void>;
  dropDraft(path: string): Promise<void>;
  storePreference(key: string, value: unknown): Promise<void>;
}

export interface DesktopCalls {
  chooseFile(): Promise<string | undefined>;
  /** The place that the user picked, with the revision of what lies there now. */
  chooseSaveTarget(suggestedName: string): Promise<{ path: string; revision?: string } | undefined>;
  exportFile(suggestedName: string, bytes: Uint8Array): Promise<boolean>;
  setMenu(entries: MenuEntry[]): Promise<void>;
  /** While there are edits, closing the window sends `close-requested` instead. */
  setEdited(edited: boolean): Promise<void>;
  closeWindow(): Promise<void>;
}

export interface BrowserCalls {
  /** Keeps copies of files that were picked together. Returns their paths. */
  importFiles(files: { name: string; bytes: Uint8Array }[]): Promise<string[]>;
}

export type Calls = FileCalls & DesktopCalls & BrowserCalls;

export type Reply = { value?: unknown } | { failure: Failure };

export type DesktopMessage =
  { type: 'command'; id: string } | { type: 'open'; path: string } | { type: 'close-requested' };

/** What the preload gives the page. */
export interface DesktopBridge {
  call(name: string, args: unknown[]): Promise<Reply>;
  listen(listener: (message: DesktopMessage) => void): void;
  /** The paths of dropped files. Only a real drop makes a File that has one, so they count as chosen. */
  dropped(files: File[]): Promise<string[]>;
}

export const CHANNELS = { call: 'call', message: 'message', dropped: 'dropped' } as const;

/** The desktop shell prints this line once its window shows the page. */
export const WINDOW_OPEN = 'The Dyno08 window is open.';

export const SCENARIO_ENDINGS = ['yaml', 'yml', 'json'];
export const IMAGE_ENDINGS = ['elf', 'abs', 's19', 's28', 's37', 'sx', 'srec', 'mot', 'hex', 'ihx'];
