import { batch } from '@preact/signals';
import { withEvents, withValues } from '../../../sim-core/scenario/edit.ts';
import type { Content } from '../../host/calls.ts';
import { host } from '../../host/page-host.ts';
import { dismiss, notify } from '../ui/notices.ts';
import { nameOf, openedFile, scenarioDocument, yamlName } from './document.ts';
import { ask } from './question.tsx';
import { relocated } from './relocate.ts';
import { loadText, type DocumentRunner } from './run-document.ts';

/** The key of the notice that the open file has changed on disk. */
export const OUTSIDE_CHANGE = 'outside-change';

const { file, text, saved, overrides } = scenarioDocument;

/** The text as it must read at `target`. One that is not even YAML is saved as it stands. */
async function textFor(runner: DocumentRunner, original: string, target?: string): Promise<string> {
  const { origin, scenarioPath } = openedFile();
  if (origin === 'copy') return original;
  const loaded = await loadText(original);
  const inputs = Object.keys({ ...runner.attempt.value?.stamps, ...loaded.stamps });
  try {
    return relocated(original, inputs, scenarioPath, target);
  } catch {
    return original;
  }
}

/** Undefined if the user would rather keep what someone else has put there. */
async function write(
  path: string,
  written: string,
  expected: string | undefined,
): Promise<Content | undefined> {
  const revision = await host.call('save', path, written, expected);
  if (revision !== undefined) return { text: written, revision };
  const theirs = await host.call('content', path);
  const answer = await ask({
    title: `Overwrite ${nameOf(path)}?`,
    text: 'The file on disk is not the one that you edited: something else has written it. To keep both, cancel and use Save as.',
    answers: [{ label: 'Overwrite', kind: 'danger' }],
  });
  return answer && write(path, written, theirs?.revision);
}

/** Asks for a place and writes there. A browser downloads instead, and never tells where to. */
async function writeElsewhere(
  runner: DocumentRunner,
  original: string,
  suffix: string,
): Promise<(Content & { path: string }) | boolean> {
  const name = yamlName(openedFile().scenarioPath, suffix);
  if (!host.desktop) return host.exportFile(name, new TextEncoder().encode(await textFor(runner, original)));
  const target = await host.call('chooseSaveTarget', name);
  const content =
    target && (await write(target.path, await textFor(runner, original, target.path), target.revision));
  return content ? { ...content, path: target.path } : false;
}

/** Saves a variation of the open scenario as another file. False if the user declined. */
export async function saveCopy(runner: DocumentRunner, variation: string, suffix: string): Promise<boolean> {
  const result = await writeElsewhere(runner, variation, suffix);
  if (typeof result === 'object') notify({ kind: 'info', text: `Saved ${result.path}` });
  return Boolean(result);
}

/** From then on the new file is the open one. */
export async function saveAs(runner: DocumentRunner): Promise<boolean> {
  const original = text.value;
  const result = await writeElsewhere(runner, original, '');
  if (result === true) saved.value = { ...saved.value, text: original };
  if (typeof result === 'boolean') return result;
  const before = openedFile();
  const after = await host.call('open', result.path);
  batch(() => {
    file.value = after;
    text.value = result.text;
    saved.value = result;
    if (runner.runningText.value === original) runner.runningText.value = result.text;
    if (runner.attempt.value?.text === original)
      runner.attempt.value = { ...runner.attempt.value, text: result.text };
  });
  dismiss(OUTSIDE_CHANGE);
  await host.call('dropDraft', before.path);
  return true;
}

/** False if the user declined. */
export async function save(runner: DocumentRunner): Promise<boolean> {
  const { path, origin, content } = openedFile();
  if (origin === 'example' || !content) return saveAs(runner);
  const written = await write(path, text.value, saved.value.revision);
  if (!written) return false;
  saved.value = written;
  dismiss(OUTSIDE_CHANGE);
  // The user cannot reach the copy, so they get a download as well.
  return origin === 'copy' ? saveAs(runner) : true;
}

/** Saves in the given way, and runs the text unless that is what runs already. */
export async function saveAndRun(runner: DocumentRunner, saving: typeof save): Promise<void> {
  if ((await saving(runner)) && text.value !== runner.runningText.value) await runner.runEdited();
}

/** The scenario that replays the run on screen exactly, with its overrides and all that was done by hand. */
function textOfRun(runner: DocumentRunner, base: string): string {
  const { time } = runner.session.status.value;
  const duration = runner.session.scenario.value?.duration ?? 0;
  const values = { ...overrides.value };
  // A run that ends at its duration stands a few bus cycles past it.
  if (time > duration + 1e-5) values.duration = `${Math.ceil(time * 1000)} ms`;
  return withEvents(withValues(base, values), runner.session.handMade.value);
}

export const saveRun = (runner: DocumentRunner): Promise<boolean> =>
  saveCopy(runner, textOfRun(runner, runner.runningText.value ?? text.value), '-run');

/** Moves what was done by hand into the open text. */
export async function keepRun(runner: DocumentRunner): Promise<void> {
  const kept = textOfRun(runner, text.value);
  overrides.value = {};
  await runner.changeAndRun(kept, {});
}

/** Asks about whatever would be lost if the scenario were closed now. False if it is to stay open. */
export async function mayLeave(runner: DocumentRunner): Promise<boolean> {
  if (!file.value) return true;
  const { path, scenarioPath } = file.value;
  if (scenarioDocument.edited.value) {
    const answer = await ask({
      title: `Save the changes to ${nameOf(scenarioPath)}?`,
      text: 'They are lost if you do not.',
      answers: [
        { label: 'Discard', kind: 'danger' },
        { label: 'Save', kind: 'primary' },
      ],
    });
    if (!answer || (answer === 'Save' && !(await save(runner)))) return false;
    text.value = saved.value.text;
    await host.call('dropDraft', path);
  }
  return true;
}
