import type { Loaded, Stamps } from '../../host/calls.ts';
import { host } from '../../host/page-host.ts';
import { session } from '../session/session.ts';
import { dismiss, messageOf, notify, reportError } from '../ui/notices.ts';
import { nameOf, scenarioDocument } from './document.ts';
import { revert } from './opening.ts';
import { attempt, loadText, runningText, runText, type Attempt } from './run-document.ts';
import { OUTSIDE_CHANGE } from './saving.ts';

// Files are polled, because change notices are lost on network drives and when a linker replaces a file.

const POLL_MS = 300;
/** For this long, a file that does not load cleanly is taken to be half-written. */
const PATIENCE_MS = 2500;
const REBUILD = 'rebuild';

const { file, saved, edited } = scenarioDocument;

function looksComplete(loaded: Loaded): boolean {
  if ('failure' in loaded) return false;
  const before = session.scenario.value?.firmware?.warnings ?? [];
  return (loaded.scenario.firmware?.warnings ?? []).every((warning) => before.includes(warning));
}

async function runAgain(tried: Attempt, changed: string[], patient: boolean): Promise<void> {
  const names = changed.map(nameOf).join(', ');
  const handMade = session.handMade.value;
  const loaded = await loadText(tried.text);
  if (attempt.value !== tried || (patient && !looksComplete(loaded))) return;
  const options = { holdPrevious: runningText.value !== undefined };
  try {
    await runText(tried.text, options, loaded);
  } catch (error) {
    // An image that is cut short can be read, and yet lack its reset vector.
    if (patient) attempt.value = tried;
    else if (runningText.value !== undefined) {
      const text = `${names} has changed, but cannot run. The run on screen is the one from before.\n${messageOf(error)}`;
      notify({ kind: 'warning', key: REBUILD, text });
    }
    return;
  }
  const replay = {
    label: 'Replay what I did by hand',
    action: () => void runText(tried.text, { handMade }).catch(reportError),
  };
  const actions = handMade.length > 0 ? [replay] : undefined;
  notify({ kind: 'info', key: REBUILD, text: `${names} has changed, and runs again.`, actions });
}

async function takeOutsideChange(path: string): Promise<void> {
  const before = saved.value;
  const content = await host.call('content', path);
  if (file.value?.path !== path || saved.value !== before) return;
  if (content?.revision === before.revision) return dismiss(OUTSIDE_CHANGE);
  if (content && !edited.value) {
    notify({ kind: 'info', key: OUTSIDE_CHANGE, text: `${nameOf(path)} has changed, and was read again.` });
    return revert();
  }
  const reload = { label: 'Take that version', action: () => void revert().catch(reportError) };
  const text = content
    ? `${nameOf(path)} has changed on disk, and you have unsaved changes here.`
    : `${nameOf(path)} is no longer on disk. Saving writes it again.`;
  notify({ kind: 'warning', key: OUTSIDE_CHANGE, text, actions: content && [reload] });
}

/** Follows the open scenario's file and its inputs. A change counts once it has stood still for one poll. */
export function watchFiles(): void {
  let previous: Stamps = {};
  let stillSince = 0;
  let ownSeen = '';

  async function poll(): Promise<void> {
    const [opened, tried] = [file.value, attempt.value];
    if (!opened || !tried) return;
    const inputs = Object.keys(tried.stamps);
    const own = opened.content && opened.origin === 'file' ? [opened.path] : [];
    // A server that has gone is reported when the user next asks something of it.
    const stamps = await host.call('stamps', [...own, ...inputs]).catch(() => undefined);
    if (!stamps || attempt.value !== tried) return;
    if (Object.keys(stamps).some((path) => stamps[path] !== previous[path])) {
      [previous, stillSince] = [stamps, performance.now()];
      return;
    }
    const ownNow = own.map((path) => `${path} ${stamps[path]}`).join();
    if (own.length > 0 && ownNow !== ownSeen) {
      ownSeen = ownNow;
      return takeOutsideChange(opened.path);
    }
    const changed = inputs.filter((path) => stamps[path] !== tried.stamps[path]);
    if (changed.length > 0) await runAgain(tried, changed, performance.now() < stillSince + PATIENCE_MS);
  }

  const next = (): void => void setTimeout(() => poll().catch(reportError).finally(next), POLL_MS);
  next();
}
