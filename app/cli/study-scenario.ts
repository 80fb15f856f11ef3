import { resolve } from 'node:path';
import { withValues } from '../../sim-core/scenario/edit.ts';
import type { Subject } from '../../sim-core/studies/subject.ts';
import type { Settings } from '../../sim-core/studies/trial.ts';
import { decodeText } from '../../sim-core/base/text/decode.ts';
import type { FileSource } from '../../sim-core/base/text/file-source.ts';
import { normalizePath } from '../../sim-core/base/text/paths.ts';
import { plainPath } from '../node/real-path.ts';
import { relocated } from '../workbench/files/relocate.ts';
import { isStandardOutput } from './outputs.ts';

const absolute = (path: string): string => normalizePath(resolve(path));

/** All that the command line and `set` change in the scenario. Files are named so that any folder finds them. */
export async function allChanges(
  subject: Subject,
  set: Settings,
): Promise<{ changes: Settings; inputs: string[] }> {
  const { inputs } = await subject.load(set);
  const { firmware, set: given } = subject.trial;
  const entries = Object.entries({
    ...(firmware !== undefined && { 'firmware.file': firmware }),
    ...given,
    ...set,
  });
  const located = entries.map(([path, value]) => {
    const isFile = typeof value === 'string' && inputs.includes(normalizePath(value));
    return [path, isFile ? absolute(value) : value];
  });
  return { changes: Object.fromEntries(located) as Settings, inputs: inputs.map(absolute) };
}

/** The text of a scenario that, saved at `path`, runs as the subject does with `set`. */
export async function scenarioWith(
  subject: Subject,
  set: Settings,
  files: FileSource,
  path: string,
): Promise<string> {
  const { file } = subject.scenario;
  const { changes, inputs } = await allChanges(subject, set);
  const text = withValues(decodeText(await files.read(file), file), changes);
  return relocated(
    text,
    inputs,
    absolute(file),
    isStandardOutput(path) ? undefined : absolute(plainPath(path)),
  );
}

/** The options that give these values, quoted for the platform's shell where they need it. */
export function asOptions(set: Settings): string {
  const quoted = (word: string): string => {
    if (/^[\w.=+/:-]+$/.test(word)) return word;
    if (process.platform === 'win32') return `"${word.replaceAll('"', '""')}"`;
    return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
  };
  return Object.entries(set)
    .map(([path, value]) => `--set ${quoted(`${path}=${value}`)}`)
    .join(' ');
}
