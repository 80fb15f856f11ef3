import { batch, signal } from '@preact/signals';
import { InputError } from '../../../sim-core/base/input-error.ts';
import { describeBytes, LIMITS } from '../../../sim-core/base/text/limits.ts';
import { hasScenarioEnding } from '../../../sim-core/base/text/paths.ts';
import type { RawValue } from '../../../sim-core/base/units/unit.ts';
import { starterScenario } from '../../../sim-core/scenario/starter.ts';
import { IMAGE_ENDINGS } from '../../host/calls.ts';
import { host } from '../../host/page-host.ts';
import { dismiss, notices, notify, reportError } from '../ui/notices.ts';
import { nameOf, scenarioDocument } from './document.ts';
import { ask } from './question.tsx';
import type { DocumentRunner } from './run-document.ts';
import { mayLeave } from './saving.ts';

const { file, text, saved, overrides } = scenarioDocument;

/** True until what the command line asked for has been tried. */
export const starting = signal(host.startup.open !== undefined);

/** Notices are about the file that was open, and their actions would now act on another. */
const dismissNotices = (): void => notices.value.forEach(dismiss);

/** Goes back to the file as it is on disk. Undo in the editor brings the text back. */
export async function revert(runner: DocumentRunner): Promise<void> {
  const content = file.value?.content && (await host.call('content', file.value.path));
  if (content) saved.value = content;
  text.value = saved.value.text;
  await runner.runEdited();
}

export async function openFile(
  runner: DocumentRunner,
  path: string,
  set: Record<string, RawValue> = {},
): Promise<void> {
  if (!(await mayLeave(runner))) return;
  const [opened, drafts] = await Promise.all([host.call('open', path), host.call('drafts')]);
  const content = opened.content ?? {
    text: starterScenario(nameOf(opened.path), { symbols: opened.symbols && nameOf(opened.symbols) }),
    revision: undefined,
  };
  const draft = drafts.find((each) => each.path === opened.path && each.text !== content.text);
  if (!draft && drafts.some((each) => each.path === opened.path)) await host.call('dropDraft', opened.path);
  // At the start there is no run, and the scenario is read while the worker is still loading.
  if (file.value) await runner.forgetRun();
  dismissNotices();
  batch(() => {
    file.value = opened;
    text.value = draft?.text ?? content.text;
    // With the draft's own revision, a save notices if the file has changed since the crash.
    saved.value = draft ? { text: content.text, revision: draft.revision } : content;
    overrides.value = set;
  });
  if (draft) {
    const actions = [{ label: 'Discard them', action: () => revert(runner) }];
    notify({ kind: 'info', text: 'Unsaved changes from last time were recovered.', actions });
  }
  await runner.runEdited();
}

export async function closeFile(runner: DocumentRunner): Promise<void> {
  if (!(await mayLeave(runner))) return;
  await runner.forgetRun();
  dismissNotices();
  batch(() => {
    file.value = undefined;
    text.value = '';
    saved.value = { text: '' };
    overrides.value = {};
  });
  await host.call('close');
}

/** Of files that came together, the one to open: a scenario, or else an image. Motors and boards are YAML too. */
async function mainOf(paths: string[]): Promise<string> {
  const scenarios = paths.filter(hasScenarioEnding);
  for (const path of scenarios.length > 1 ? scenarios : []) {
    if (/^\W*duration\W*:/m.test((await host.call('content', path))?.text ?? '')) return path;
  }
  const images = IMAGE_ENDINGS.flatMap((ending) =>
    paths.filter((path) => path.toLowerCase().endsWith(`.${ending}`)),
  );
  return scenarios[0] ?? images[0] ?? paths[0];
}

async function copyToHost(files: File[]): Promise<string[]> {
  if (files.reduce((sum, { size }) => sum + size, 0) > LIMITS.fileBytes) {
    throw new InputError(`These files are larger than the limit of ${describeBytes(LIMITS.fileBytes)}.`);
  }
  const contents = files.map(async (each) => {
    const buffer = await each.arrayBuffer().catch(() => {
      throw new InputError('This cannot be read. If it is a folder, drop the files in it.', {
        file: each.name,
      });
    });
    return { name: each.name, bytes: new Uint8Array(buffer) };
  });
  return host.call('importFiles', await Promise.all(contents));
}

export async function openPicked(runner: DocumentRunner, files: File[]): Promise<void> {
  if (files.length === 0) return;
  const paths = await (host.desktop ? host.desktop.dropped(files) : copyToHost(files));
  if (paths.length > 0) await openFile(runner, await mainOf(paths));
}

export async function chooseAndOpen(runner: DocumentRunner): Promise<void> {
  if (host.desktop) {
    const path = await host.call('chooseFile');
    if (path) await openFile(runner, path);
    return;
  }
  const picker = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  picker.onchange = () => openPicked(runner, [...(picker.files ?? [])]).catch(reportError);
  picker.click();
}

export async function discardDraft(path: string): Promise<void> {
  const answer = await ask({
    title: `Discard the changes to ${nameOf(path)}?`,
    text: 'They were never saved, and cannot be brought back.',
    answers: [{ label: 'Discard', kind: 'danger' }],
  });
  if (answer) await host.call('dropDraft', path);
}
