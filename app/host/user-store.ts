import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import * as z from 'zod/mini';
import { writeFileAtomically } from '../node/atomic-file.ts';
import type { Draft } from './calls.ts';

const MOST_RECENT = 12;

const PREFERENCES = z.record(z.string(), z.unknown());
const RECENT = z.array(z.string());
const DRAFT = z.object({ path: z.string(), text: z.string(), revision: z.optional(z.string()) });

/** Where this platform keeps a program's settings. */
export function userFolder(env = process.env): string {
  if (process.platform === 'win32') return join(env.APPDATA || join(homedir(), 'AppData/Roaming'), 'dyno08');
  if (process.platform === 'darwin') return join(env.HOME || homedir(), 'Library/Application Support/dyno08');
  return join(env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'dyno08');
}

export const hashOf = (data: string | Uint8Array): string => createHash('sha256').update(data).digest('hex');

const draftName = (path: string): string => `drafts/${hashOf(path).slice(0, 24)}.json`;

/** What outlives a start. Nothing is cached, because several workbenches may share the folder. */
export class UserStore {
  private pending: Promise<unknown> = Promise.resolve();

  constructor(readonly folder = userFolder()) {}

  async preferences(): Promise<Record<string, unknown>> {
    return (await this.read('preferences.json', PREFERENCES)) ?? {};
  }

  storePreference(key: string, value: unknown): Promise<void> {
    return this.inTurn(async () =>
      this.write('preferences.json', { ...(await this.preferences()), [key]: value }),
    );
  }

  async recentFiles(): Promise<string[]> {
    return (await this.read('recent.json', RECENT)) ?? [];
  }

  addRecent(path: string): Promise<void> {
    return this.inTurn(async () =>
      this.write('recent.json', [...new Set([path, ...(await this.recentFiles())])].slice(0, MOST_RECENT)),
    );
  }

  async drafts(): Promise<Draft[]> {
    await this.settled();
    const names = await readdir(join(this.folder, 'drafts')).catch(() => []);
    const complete = names.filter((name) => /^\w+\.json$/.test(name));
    const drafts = await Promise.all(complete.map((name) => this.read(`drafts/${name}`, DRAFT)));
    return drafts.filter((draft) => draft !== undefined);
  }

  keepDraft(draft: Draft): Promise<void> {
    return this.inTurn(() => this.write(draftName(draft.path), draft));
  }

  dropDraft(path: string): Promise<void> {
    return this.inTurn(() => rm(join(this.folder, draftName(path)), { force: true }));
  }

  /** Resolves when every change asked for so far is on disk, or has failed. */
  async settled(): Promise<void> {
    await this.pending;
  }

  private inTurn(change: () => Promise<void>): Promise<void> {
    const done = this.pending.then(change);
    this.pending = done.catch(() => undefined);
    return done;
  }

  /** A file that is missing or damaged counts as empty: it must not keep the workbench from starting. */
  private async read<T>(name: string, shape: z.ZodMiniType<T>): Promise<T | undefined> {
    try {
      return shape.parse(JSON.parse(await readFile(join(this.folder, name), 'utf8')));
    } catch {
      return undefined;
    }
  }

  private async write(name: string, value: unknown): Promise<void> {
    const path = join(this.folder, name);
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    await writeFileAtomically(path, JSON.stringify(value, undefined, 2));
  }
}
