import { effect } from '@preact/signals';
import { host } from '../../host/page-host.ts';
import { messageOf, notify } from '../ui/notices.ts';
import { scenarioDocument } from './document.ts';

/** At most this much typing is lost in a crash. */
const DELAY_MS = 300;

/** Keeps unsaved text on disk, beside the settings, for as long as it is unsaved. */
export function keepDrafts(): void {
  const { file, text, saved, edited } = scenarioDocument;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let keptFor: string | undefined;

  const complain = (error: unknown): void =>
    notify({
      kind: 'warning',
      key: 'draft',
      text: `Your changes would not survive a crash. ${messageOf(error)}`,
    });
  const keep = (): void => {
    timer = undefined;
    const path = file.value?.path;
    if (!path || !edited.value) return;
    host.call('keepDraft', { path, text: text.value, revision: saved.value.revision }).catch(complain);
  };

  effect(() => {
    const path = file.value?.path;
    // Reading the text is what makes each edit come here.
    if (path && text.value !== saved.value.text) {
      keptFor = path;
      timer ??= setTimeout(keep, DELAY_MS);
    } else if (keptFor) {
      host.call('dropDraft', keptFor).catch(complain);
      keptFor = undefined;
    }
  });
}
