import * as z from 'zod/mini';
import { toFailure } from '../worker/channel.ts';
import type { Reply } from './calls.ts';
import type { FileService } from './file-service.ts';

const text = z.string();
const path = z.string().check(z.maxLength(4096));
const bytes = z.instanceof(Uint8Array);
const none = z.tuple([]);
const menuEntry = z.object({
  id: text,
  menu: text,
  label: text,
  /** Such as `Mod+Shift+S`. */
  shortcut: z.optional(text),
  enabled: z.boolean(),
  checked: z.optional(z.boolean()),
});

export type MenuEntry = z.infer<typeof menuEntry>;

/** All that the page can ask of its host. It is not trusted to send what the types promise. */
const ARGUMENTS = {
  start: none,
  read: z.tuple([path]),
  list: z.tuple([path]),
  readSource: z.tuple([path]),
  stamps: z.tuple([z.array(path)]),
  open: z.tuple([path]),
  close: none,
  content: z.tuple([path]),
  load: z.tuple([path, text, z.record(text, z.union([text, z.number(), z.boolean()]))]),
  save: z.tuple([path, text, z.optional(text)]),
  recentFiles: none,
  drafts: none,
  keepDraft: z.tuple([z.object({ path, text, revision: z.optional(text) })]),
  dropDraft: z.tuple([path]),
  storePreference: z.tuple([text, z.optional(z.unknown())]),
  chooseFile: none,
  chooseSaveTarget: z.tuple([path]),
  exportFile: z.tuple([path, bytes]),
  setMenu: z.tuple([z.array(menuEntry)]),
  setEdited: z.tuple([z.boolean()]),
  closeWindow: none,
  importFiles: z.tuple([z.array(z.object({ name: path, bytes }))]),
};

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

/** The FileService does what both routes do alike. */
export type Calls = Pick<FileService & DesktopCalls & BrowserCalls, keyof typeof ARGUMENTS>;

/** Answers one call of the page with the first of `services` that has it. Never rejects. */
export async function dispatch(services: Partial<Calls>[], name: unknown, args: unknown): Promise<Reply> {
  try {
    const call = name as keyof Calls;
    const known = typeof name === 'string' && Object.hasOwn(ARGUMENTS, name);
    const service = known ? services.find((candidate) => call in candidate) : undefined;
    if (!service) throw new Error(`this host has no call named ${String(name)}`);
    const checked = ARGUMENTS[call].safeParse(args);
    if (!checked.success) throw new Error(`wrong arguments for ${call}`);
    const answer = service[call] as (...values: unknown[]) => Promise<unknown>;
    return { value: await answer.apply(service, checked.data) };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}
