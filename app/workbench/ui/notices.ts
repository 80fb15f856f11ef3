import { signal } from '@preact/signals';

export interface Notice {
  kind: 'info' | 'warning' | 'error';
  text: string;
  actions?: { label: string; action(): unknown }[];
  /** A notice replaces the one with the same key, which is its text unless given. */
  key?: string;
}

const INFO_LIFETIME_MS = 5000;
const MOST_SHOWN = 4;

export const notices = signal<readonly Notice[]>([]);

const keyOf = (notice: Notice): string => notice.key ?? notice.text;

/** Shows a message. Plain information goes away by itself; the rest stays until it is dismissed. */
export function notify(notice: Notice): void {
  notices.value = [...notices.peek().filter((old) => keyOf(old) !== keyOf(notice)), notice].slice(
    -MOST_SHOWN,
  );
  if (notice.kind === 'info' && !notice.actions) setTimeout(() => dismiss(notice), INFO_LIFETIME_MS);
}

export function dismiss(which: Notice | string): void {
  notices.value = notices.peek().filter((notice) => notice !== which && keyOf(notice) !== which);
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function reportError(error: unknown): void {
  notify({ kind: 'error', text: messageOf(error) });
}

/** Does what the user asked for, and shows why if it fails. */
export async function perform(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    reportError(error);
  }
}
