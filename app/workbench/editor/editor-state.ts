import { effect, signal } from '@preact/signals';
import { scenarioDocument } from '../files/document.ts';
import { attempt } from '../files/run-document.ts';
import { session } from '../session/session.ts';
import { findProblems, problemOf, problemOfWarning, type Problem } from './problems.ts';

/** The text is checked once typing has rested this long. */
const CHECK_DELAY_MS = 400;

const { file, text } = scenarioDocument;

export const problems = signal<Problem[]>([]);

/** Set to move the focus into the editor, which clears it. */
export const wantsFocus = signal(false);

/** The texts that the open file had before the editor was first shown, so that those changes can be undone too. */
let versions: string[] = [];
let versionsOf = file.peek();

const stopKeepingVersions = effect(() => {
  if (file.value !== versionsOf) versions = [];
  versionsOf = file.value;
  versions.push(text.value);
});

export function takeVersions(): string[] {
  stopKeepingVersions();
  return versions.splice(0);
}

effect(() => {
  const [opened, checked, tried] = [file.value, text.value, attempt.value];
  let wanted = true;
  const show = (found: Problem[]): void => {
    if (wanted) problems.value = found;
  };
  if (!opened || !tried) return show([]);
  if (tried.text === checked) {
    if (tried.error) return show([problemOf(tried.error, opened.scenarioPath)]);
    const warnings = session.scenario.peek()?.warnings ?? [];
    return show(warnings.map((warning) => problemOfWarning(warning, opened.scenarioPath)));
  }
  const timer = setTimeout(() => findProblems(checked, opened.scenarioPath).then(show), CHECK_DELAY_MS);
  return () => {
    wanted = false;
    clearTimeout(timer);
  };
});
