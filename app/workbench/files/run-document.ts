import { signal } from '@preact/signals';
import { withValues } from '../../../sim-core/scenario/edit.ts';
import type { RawValue } from '../../../sim-core/scenario/scenario.ts';
import type { Loaded, Stamps } from '../../host/calls.ts';
import { host } from '../../host/page-host.ts';
import { fromFailure } from '../../worker/channel.ts';
import { session, type LoadOptions } from '../session/session.ts';
import { openedFile, scenarioDocument } from './document.ts';

/** The latest try at running the open scenario. */
export interface Attempt {
  text: string;
  /** Its inputs, as they were when they were read. */
  stamps: Stamps;
  /** Why it did not start. */
  error?: unknown;
}

export const attempt = signal<Attempt | undefined>(undefined);

/** The text of the run on screen. Undefined until the open scenario has run. */
export const runningText = signal<string | undefined>(undefined);

let latest = 0;

export function loadText(text: string): Promise<Loaded> {
  return host.call('load', openedFile().path, text, scenarioDocument.overrides.value);
}

/** Rejects if the text cannot run, and the run before then stays. `loading` saves reading it again. */
export async function runText(
  text: string,
  options: LoadOptions,
  loading: Loaded | Promise<Loaded> = loadText(text),
): Promise<void> {
  const turn = ++latest;
  const loaded = await loading;
  if (turn !== latest) return;
  const { stamps } = loaded;
  try {
    if ('failure' in loaded) throw fromFailure(loaded.failure);
    await session.load(loaded.scenario, options);
  } catch (error) {
    if (turn === latest) attempt.value = { text, stamps, error };
    throw error;
  }
  if (turn !== latest) return;
  attempt.value = { text, stamps };
  runningText.value = text;
}

export async function forgetRun(): Promise<void> {
  latest++;
  attempt.value = undefined;
  runningText.value = undefined;
  await session.unload();
}

/** Runs what the editor holds, from the start. */
export function runDocument(options: LoadOptions = {}): Promise<void> {
  return runText(scenarioDocument.text.value, options);
}

/** Changes the text, as an edit that can be undone, and runs it over the held run. */
export function changeAndRun(text: string, options: LoadOptions = { holdPrevious: true }): Promise<void> {
  scenarioDocument.text.value = text;
  return runDocument(options);
}

/** Writes values into the text, where no override hides them, and runs it. */
export function applyValues(set: Record<string, RawValue>): Promise<void> {
  const { text, overrides } = scenarioDocument;
  const changed = withValues(text.value, set);
  overrides.value = Object.fromEntries(Object.entries(overrides.value).filter(([path]) => !(path in set)));
  return changeAndRun(changed);
}

/** Runs with these overrides in place of the present ones. The text stays as it is. */
export async function runVariant(set: Record<string, RawValue>): Promise<void> {
  const { overrides } = scenarioDocument;
  const before = overrides.value;
  overrides.value = set;
  try {
    await runDocument();
  } catch (error) {
    // The label of the overrides must go on describing the run on screen.
    if (runningText.value !== undefined) overrides.value = before;
    throw error;
  }
}
