import { computed, signal } from '@preact/signals';
import type { RawValue } from '../../../sim-core/base/units/unit.ts';
import { stemOf } from '../../../sim-core/base/text/paths.ts';
import type { OpenedFile } from '../../host/calls.ts';

const text = signal('');
const saved = signal<{ text: string; revision?: string }>({ text: '' });

/** The scenario that is open. It lives in the page, so a failure in the worker loses none of it. */
export const scenarioDocument = {
  file: signal<OpenedFile | undefined>(undefined),
  text,
  /** What the text was edited from. For a bare image that is the starter text, which has no revision. */
  saved,
  edited: computed(() => text.value !== saved.value.text),
  /** Values that hold over the text's own: `--set`, or a row of a sweep. */
  overrides: signal<Record<string, RawValue>>({}),
};

export function openedFile(): OpenedFile {
  const file = scenarioDocument.file.value;
  if (!file) throw new Error('no scenario is open');
  return file;
}

export const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

export const folderOf = (path: string): string => path.slice(0, -nameOf(path).length - 1);

export const yamlName = (path: string, suffix = ''): string => `${stemOf(path)}${suffix}.yaml`;
