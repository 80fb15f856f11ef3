import type { Loaded, Stamps } from '../../host/calls.ts';
import { host } from '../../host/page-host.ts';
import { dismiss, messageOf, notify, reportError } from '../ui/notices.ts';
import { nameOf, scenarioDocument } from './document.ts';
import { revert } from './opening.ts';
import { loadText, type Attempt, type DocumentRunner } from './run-document.ts';
import { OUTSIDE_CHANGE } from './saving.ts';

// Files are polled, because change notices are lost on network drives and when a linker replaces a file.

const POLL_MS = 300;
/** For this long, a file that does not load cleanly is taken to be half-written. */
const PATIENCE_MS = 2500;
const REBUILD = 'rebuild';

const { file, text, saved, edited } = scenarioDocument;

/** An image that is cut short may lack only its reset vector, or only its debug data. */
async function looksComplete(runner: DocumentRunner, loaded: Loaded): Promise<boolean> {
  const before = runner.session.scenario.value?.firmware?.warnings ?? [];
  const scenario = await runner.checkLoaded(loaded).catch(() => undefined);
  return scenario !== undefined && (scenario.firmware?.warnings ?? []).every((each) => before.includes(each));
}

async function runAgain(
  runner: DocumentRunner,
  tried: Attempt,
  changed: Stamps,
  patient: boolean,
): Promise<void> {
  const names = Object.keys(changed).map(nameOf).join(', ');
  // A text that failed is tried again only while it still stands in the editor.
  const again =
    tried.error && tried.text !== text.value ? (runner.runningText.value ?? text.value) : tried.text;
  const loaded = await loadText(again);
  if ((patient && !(await looksComplete(runner, loaded))) || runner.attempt.value !== tried) return;
  try {
    await runner.runAfterChange(again, { ...loaded, stamps: { ...changed, ...loaded.stamps } });
    notify({ kind: 'info', key: REBUILD, text: `${names} has changed, and runs again.` });
  } catch (error) {
    if (runner.runningText.value === undefined) return;
    const outcome = `${names} has changed, but cannot run. The run on screen is the one from before.`;
    notify({ kind: 'warning', key: REBUILD, text: `${outcome}\n${messageOf(error)}` });
  }
}

async function takeOutsideChange(runner: DocumentRunner, path: string): Promise<void> {
  const before = saved.value;
  const content = await host.call('content', path);
  if (file.value?.path !== path || saved.value !== before) return;
  if (content?.revision === before.revision) return dismiss(OUTSIDE_CHANGE);
  if (content && !edited.value) {
    notify({ kind: 'info', key: OUTSIDE_CHANGE, text: `${nameOf(path)} has changed, and was read again.` });
    return revert(runner);
  }
  const reload = { label: 'Take that version', action: () => revert(runner) };
  const news = content
    ? `${nameOf(path)} has changed on disk, and you have unsaved changes here.`
    : `${nameOf(path)} is no longer on disk. Saving writes it again.`;
  notify({ kind: 'warning', key: OUTSIDE_CHANGE, text: news, actions: content && [reload] });
}

/** Follows the open scenario's file and its inputs. A change counts once it has stood still for one poll. */
export function watchFiles(runner: DocumentRunner): void {
  let previous: Stamps = {};
  let stillSince = 0;
  let ownSeen = '';

  async function poll(): Promise<void> {
    const [opened, tried] = [file.value, runner.attempt.value];
    if (!opened || !tried) return;
    const inputs = Object.keys(tried.stamps);
    const own = opened.content && opened.origin === 'file' ? [opened.path] : [];
    // A server that has gone is reported when the user next asks something of it.
    const stamps = await host.call('stamps', [...own, ...inputs]).catch(() => undefined);
    if (!stamps || runner.attempt.value !== tried) return;
    if (Object.keys(stamps).some((path) => stamps[path] !== previous[path])) {
      [previous, stillSince] = [stamps, performance.now()];
      return;
    }
    const ownNow = own.map((path) => `${path} ${stamps[path]}`).join();
    if (own.length > 0 && ownNow !== ownSeen) {
      ownSeen = ownNow;
      return takeOutsideChange(runner, opened.path);
    }
    const changed = inputs.filter((path) => stamps[path] !== tried.stamps[path]);
    if (changed.length === 0) return;
    const patient = performance.now() < stillSince + PATIENCE_MS;
    await runAgain(runner, tried, Object.fromEntries(changed.map((path) => [path, stamps[path]])), patient);
  }

  const next = (): void => void setTimeout(() => poll().catch(reportError).finally(next), POLL_MS);
  next();
}
