import { acceptCompletion, autocompletion } from '@codemirror/autocomplete';
import { indentWithTab, isolateHistory } from '@codemirror/commands';
import { yaml, yamlLanguage } from '@codemirror/lang-yaml';
import { setDiagnostics } from '@codemirror/lint';
import { EditorState, Prec, type ChangeSpec } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { effect, signal } from '@preact/signals';
import { basicSetup } from 'codemirror';
import { runCommand } from '../commands/commands.ts';
import { scenarioDocument } from '../files/document.ts';
import { attempt } from '../files/run-document.ts';
import { session } from '../session/session.ts';
import { codeLook } from './code-look.ts';
import { completeScenario } from './completion.ts';
import {
  diagnosticsOf,
  findProblems,
  problemOf,
  problemOfWarning,
  rangeOf,
  type Problem,
} from './problems.ts';

/** The text is checked once typing has rested this long. */
const CHECK_DELAY_MS = 400;

const { file, text } = scenarioDocument;

export const problems = signal<Problem[]>([]);

const extensions = [
  Prec.high(
    keymap.of([
      { key: 'Mod-Enter', run: () => Boolean(runCommand('file.run')) },
      { key: 'Tab', run: acceptCompletion },
    ]),
  ),
  basicSetup,
  // Escape and then Tab leaves the editor.
  keymap.of([indentWithTab]),
  yaml(),
  yamlLanguage.data.of({ autocomplete: completeScenario }),
  autocompletion({ icons: false }),
  codeLook,
  // The list of problems comes up over the last lines, and must not cover the cursor.
  EditorView.cursorScrollMargin.of({ x: 5, y: 80 }),
  EditorView.theme({ '.cm-content': { paddingBottom: '80px' } }),
  EditorView.contentAttributes.of({ 'aria-label': 'Scenario text' }),
  EditorView.updateListener.of(({ docChanged, state }) => {
    if (docChanged) text.value = state.doc.toString();
  }),
];

/** Replaces only the middle that differs, so that the cursor and the scroll position stay. */
function difference(old: string, next: string): ChangeSpec {
  const shortest = Math.min(old.length, next.length);
  let head = 0;
  let tail = 0;
  while (head < shortest && old[head] === next[head]) head++;
  while (head + tail < shortest && old.at(-1 - tail) === next.at(-1 - tail)) tail++;
  return { from: head, to: old.length - tail, insert: next.slice(head, next.length - tail) };
}

/** It outlives its panel, and with it the cursor and what can be undone. */
export const editor = new EditorView();

export function showProblem(problem: Problem): void {
  if (problem.line !== undefined) {
    editor.dispatch({ selection: { anchor: rangeOf(problem, editor.state.doc).from }, scrollIntoView: true });
  }
  editor.focus();
}

let shownFile = file.peek();
effect(() => {
  const [opened, wanted] = [file.value, text.value];
  const shown = editor.state.doc.toString();
  if (opened !== shownFile) editor.setState(EditorState.create({ doc: wanted, extensions }));
  else if (wanted !== shown) {
    editor.dispatch({ changes: difference(shown, wanted), annotations: isolateHistory.of('full') });
  }
  shownFile = opened;
});

effect(() => {
  const [opened, checked, tried] = [file.value, text.value, attempt.value];
  let wanted = true;
  const show = (found: Problem[]): void => {
    if (!wanted) return;
    problems.value = found;
    editor.dispatch(setDiagnostics(editor.state, diagnosticsOf(found, editor.state.doc)));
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
