import * as z from 'zod/mini';
import { toFailure } from '../worker/channel.ts';
import type { Calls, Reply } from './calls.ts';

const text = z.string();
const path = z.string().check(z.maxLength(4096));
const bytes = z.instanceof(Uint8Array);
const none = z.tuple([]);

/** The page is not trusted to send what the types promise. */
const ARGUMENTS: Record<keyof Calls, z.ZodMiniType<unknown[]>> = {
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
  setMenu: z.tuple([
    z.array(
      z.object({
        id: text,
        menu: text,
        label: text,
        shortcut: z.optional(text),
        enabled: z.boolean(),
        checked: z.optional(z.boolean()),
      }),
    ),
  ]),
  setEdited: z.tuple([z.boolean()]),
  closeWindow: none,
  importFiles: z.tuple([z.array(z.object({ name: path, bytes }))]),
};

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
