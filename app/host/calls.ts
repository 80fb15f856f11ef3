import type { Scenario } from '../../sim-core/scenario/scenario.ts';
import type { RawValue } from '../../sim-core/base/units/unit.ts';
import type { Failure } from '../worker/channel.ts';

// What passes between the page and its host. Paths are absolute, with forward slashes.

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
