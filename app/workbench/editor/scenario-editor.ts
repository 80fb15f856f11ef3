import { acceptCompletion, autocompletion } from '@codemirror/autocomplete';
import { indentWithTab, isolateHistory } from '@codemirror/commands';
import { yaml, yamlLanguage } from '@codemirror/lang-yaml';
import { setDiagnostics } from '@codemirror/lint';
import { EditorState, Prec, type ChangeSpec } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { batch, effect } from '@preact/signals';
import { basicSetup } from 'codemirror';
import { runCommand } from '../commands/commands.ts';
import { scenarioDocument } from '../files/document.ts';
import { codeLook } from './code-look.ts';
import { completeScenario } from './completion.ts';
import { problems, takeVersions } from './editor-state.ts';
import { diagnosticsOf, rangeOf, type Problem } from './problems.ts';

const { file, text } = scenarioDocument;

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

function showText(wanted: string, afresh: boolean): void {
  const shown = editor.state.doc.toString();
  if (afresh) editor.setState(EditorState.create({ doc: wanted, extensions }));
  else if (wanted !== shown) {
    editor.dispatch({ changes: difference(shown, wanted), annotations: isolateHistory.of('full') });
  }
}

// In one batch, so that nothing sees the earlier texts go by.
batch(() => takeVersions().forEach((version, i) => showText(version, i === 0)));

let shownFile = file.peek();
effect(() => {
  showText(text.value, file.value !== shownFile);
  shownFile = file.value;
});

effect(() => editor.dispatch(setDiagnostics(editor.state, diagnosticsOf(problems.value, editor.state.doc))));
