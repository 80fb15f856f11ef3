import { isUtf8 } from 'node:buffer';
import { existsSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { isElf } from '../../sim-core/firmware/elf/elf-file.ts';
import { symbolsBeside } from '../../sim-core/firmware/symbols-beside.ts';
import { InputError } from '../../sim-core/base/input-error.ts';
import { loadScenario } from '../../sim-core/scenario/load-scenario.ts';
import type { RawValue } from '../../sim-core/base/units/unit.ts';
import { decodeText } from '../../sim-core/base/text/decode.ts';
import { hasScenarioEnding, normalizePath, pathBeside, stemOf } from '../../sim-core/base/text/paths.ts';
import { writeFileAtomically } from '../node/atomic-file.ts';
import { nodeFiles } from '../node/files.ts';
import { toFailure } from '../worker/channel.ts';
import type { Content, Draft, Loaded, OpenedFile, OpenRequest, Stamps, Startup } from './calls.ts';
import { Copies } from './copies.ts';
import { findSource } from './sources.ts';
import { hashOf, type UserStore } from './user-store.ts';

const absolute = (path: string): string => normalizePath(resolve(path));
const library = absolute(nodeFiles.library);
const isWithin = (folder: string, path: string): boolean => `${path}/`.startsWith(`${folder}/`);

const refusal = (file: string): InputError =>
  new InputError('The workbench may use only files that you chose, and the inputs that they name.', { file });

async function stampOf(path: string): Promise<string> {
  const found = await stat(path).catch(() => undefined);
  return found ? `${found.ino} ${found.size} ${found.mtimeMs}` : '';
}

const bytesIfThere = async (path: string): Promise<Uint8Array | undefined> =>
  existsSync(path) ? nodeFiles.read(path) : undefined;

/** The character that each byte from 0x80 on is read as, in a file that is not Unicode. */
const UPPER_HALF = decodeText(
  Uint8Array.from({ length: 128 }, (_, index) => 0x80 + index),
  'code page',
);

/**
 * The bytes for `text` as the successor of `old`, with the same line ends. A file in a code page stays in it
 * where it can: comments in Cyrillic or Chinese, which are misread as Windows-1252, then come to no harm.
 */
function encodeLike(old: Uint8Array | undefined, text: string): Uint8Array {
  const lines = old?.includes(0x0d) ? text.replace(/\r?\n/g, '\r\n') : text;
  // Zeros mean UTF-16, which loses nothing by becoming UTF-8.
  if (!old || isUtf8(old) || old.includes(0)) return Buffer.from(lines);
  const codes = Array.from(lines, (character) => {
    if (character < '\x80') return character.charCodeAt(0);
    return UPPER_HALF.includes(character) ? 0x80 + UPPER_HALF.indexOf(character) : NaN;
  });
  return codes.includes(NaN) ? Buffer.from(lines) : Uint8Array.from(codes);
}

/** The page's files, and the one place that decides which of them it may touch. */
export class FileService {
  readonly copies: Copies;
  private readonly chosen = new Set<string>();
  /** Inputs of scenarios that loaded, each with where it really lies. */
  private readonly inputs = new Map<string, string>();
  /** Inputs that were asked for, sound or not. Only their stamps are given out. */
  private readonly watchable = new Set<string>();
  /** Source files that debug data names, each with the files near which it may lie. */
  private readonly sources = new Map<string, string[]>();
  private writing: Promise<unknown> = Promise.resolve();
  private current: OpenRequest | undefined;

  constructor(
    private readonly store: UserStore,
    request?: OpenRequest,
  ) {
    this.copies = new Copies(store);
    this.current = request && { ...request, path: this.choose(request.path) };
  }

  /** Only for paths that come from the user: the command line, a native dialog or a drop. */
  choose(path: string): string {
    const chosen = absolute(path);
    this.chosen.add(chosen);
    return chosen;
  }

  async chooseTarget(path: string): Promise<{ path: string; revision?: string }> {
    await this.refuseIfAmong(path, this.inputs.values());
    const bytes = await bytesIfThere(path);
    return { path: this.choose(path), revision: bytes && hashOf(bytes) };
  }

  /** `path` too must come from the user. */
  export(path: string, bytes: Uint8Array): Promise<void> {
    return this.inTurn(async () => {
      await this.refuseIfAmong(path, [...this.chosen, ...this.inputs.values()]);
      await writeFileAtomically(path, bytes);
    });
  }

  /** Where dialogs open: beside the open file, or beside the user's latest while an example is open. */
  async workingFolder(): Promise<string | undefined> {
    const paths = [...(this.current ? [this.current.path] : []), ...(await this.recentFiles())];
    const own = paths.find((path) => this.originOf(path) === 'file' && existsSync(dirname(path)));
    return own && dirname(own);
  }

  /** Resolves when every save, export, draft and setting asked for so far is on disk, or has failed. */
  async settled(): Promise<void> {
    await this.writing;
    await this.store.settled();
  }

  async start(): Promise<Startup> {
    return {
      library,
      copies: this.copies.folder,
      preferences: await this.store.preferences(),
      open: this.current,
    };
  }

  async read(requested: string): Promise<Uint8Array> {
    return nodeFiles.read(this.inputs.get(absolute(requested)) ?? this.checkChosen(requested));
  }

  async list(requested: string): Promise<string[]> {
    const folder = absolute(requested);
    if (!isWithin(library, folder)) throw refusal(requested);
    return nodeFiles.list(folder);
  }

  /** Opens an example, a recent file, or one that the user has just chosen. */
  async open(requested: string): Promise<OpenedFile> {
    const drafted = (await this.drafts()).some(({ path }) => path === requested);
    if (drafted || (await this.store.recentFiles()).includes(requested)) this.choose(requested);
    const path = this.checkChosen(requested);
    // A draft outlives its file.
    const bytes = drafted && !existsSync(path) ? new Uint8Array() : await nodeFiles.read(path);
    const origin = this.originOf(path);
    const content = hasScenarioEnding(path)
      ? { text: decodeText(bytes, path), revision: hashOf(bytes) }
      : undefined;
    if (this.current?.path !== path) this.current = { path, set: {} };
    // A home folder that cannot be written is no reason to refuse the file.
    if (origin !== 'example') await this.store.addRecent(path).catch(() => undefined);
    const symbols =
      content || isElf(bytes) ? undefined : (await symbolsBeside({ file: path, bytes }, nodeFiles)).file;
    return {
      path,
      origin,
      content,
      symbols: symbols && absolute(symbols),
      scenarioPath: scenarioPathOf(path),
    };
  }

  async close(): Promise<void> {
    this.current = undefined;
  }

  /** What an opened scenario's file holds now. Undefined if it is gone. */
  async content(requested: string): Promise<Content | undefined> {
    const path = this.checkChosen(requested);
    const bytes = await bytesIfThere(path);
    return bytes && { text: decodeText(bytes, path), revision: hashOf(bytes) };
  }

  /** Reads `text` as the scenario of an opened file. If that succeeds, the page may read its inputs too. */
  async load(requested: string, text: string, set: Record<string, RawValue>): Promise<Loaded> {
    const path = this.checkChosen(requested);
    const stamps: Stamps = {};
    const inputs = new Map<string, string>();
    const read = async (named: string): Promise<Uint8Array> => {
      const input = absolute(named);
      const copied = this.originOf(path) === 'copy' && !isWithin(library, input);
      const place = copied ? await this.copies.standIn(path, input) : input;
      this.watchable.add(place);
      stamps[place] = await stampOf(place);
      const bytes = await nodeFiles.read(place);
      inputs.set(input, place);
      return bytes;
    };
    try {
      const files = { library, read, list: (folder: string) => this.list(folder) };
      const scenario = await loadScenario(scenarioPathOf(path), files, { text, set });
      // Only now is it known that these files are what the scenario takes them for.
      for (const [input, place] of inputs) this.inputs.set(input, place);
      const images = scenario.firmware?.files.map((file) => inputs.get(absolute(file)) ?? file) ?? [];
      for (const { file } of scenario.firmware?.lines ?? []) this.sources.set(file, [...images, path]);
      if (this.current?.path === path) this.current = { path, set };
      return { stamps, scenario };
    } catch (error) {
      return { stamps, failure: toFailure(error) };
    }
  }

  async stamps(paths: string[]): Promise<Stamps> {
    const stamps: Stamps = {};
    for (const path of paths)
      stamps[path] = await stampOf(this.watchable.has(path) ? path : this.checkChosen(path));
    return stamps;
  }

  /** The text of a source file that a loaded firmware's debug data names, if it can be found. */
  async readSource(file: string): Promise<string | undefined> {
    const near = this.sources.get(file);
    if (!near) throw refusal(file);
    return findSource(file, near);
  }

  /** The new revision, or undefined if nothing was written because the file is no longer at `revision`. */
  async save(requested: string, text: string, revision: string | undefined): Promise<string | undefined> {
    const path = this.checkChosen(requested);
    if (this.originOf(path) === 'example') {
      throw new InputError('The shipped examples are never changed. Save it in another folder.', {
        file: path,
      });
    }
    if (!hasScenarioEnding(path))
      throw new InputError('The name of a scenario ends in .yaml.', { file: path });
    return this.inTurn(async () => {
      const old = await bytesIfThere(path);
      if (old && hashOf(old) !== revision) return undefined;
      const written = encodeLike(old, text);
      await writeFileAtomically(path, written);
      return hashOf(written);
    });
  }

  async recentFiles(): Promise<string[]> {
    return (await this.store.recentFiles()).filter((path) => existsSync(path));
  }

  drafts(): Promise<Draft[]> {
    return this.store.drafts();
  }

  async keepDraft(draft: Draft): Promise<void> {
    await this.store.keepDraft({ ...draft, path: this.checkChosen(draft.path) });
  }

  dropDraft(path: string): Promise<void> {
    return this.store.dropDraft(path);
  }

  storePreference(key: string, value: unknown): Promise<void> {
    return this.store.storePreference(key, value);
  }

  private inTurn<T>(write: () => Promise<T>): Promise<T> {
    const done = this.writing.then(write);
    this.writing = done.catch(() => undefined);
    return done;
  }

  private checkChosen(requested: string): string {
    const path = absolute(requested);
    if (!this.chosen.has(path) && !isWithin(library, path)) throw refusal(requested);
    return path;
  }

  private originOf(path: string): OpenedFile['origin'] {
    if (isWithin(library, path)) return 'example';
    return isWithin(this.copies.folder, path) ? 'copy' : 'file';
  }

  private async refuseIfAmong(path: string, used: Iterable<string>): Promise<void> {
    const real = (each: string): Promise<string> => realpath(each).catch(() => resolve(each));
    if ((await Promise.all([...used].map(real))).includes(await real(path))) {
      throw new InputError('This file is an input of a scenario. Choose another name.', { file: path });
    }
  }
}

function scenarioPathOf(path: string): string {
  return hasScenarioEnding(path) ? path : pathBeside(path, `${stemOf(path)}.yaml`);
}
