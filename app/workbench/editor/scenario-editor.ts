import { acceptCompletion, autocompletion, type CompletionContext } from '@codemirror/autocomplete';
import { indentWithTab, isolateHistory } from '@codemirror/commands';
import { yaml, yamlLanguage } from '@codemirror/lang-yaml';
import { setDiagnostics } from '@codemirror/lint';
import { EditorState, Prec, type ChangeSpec, type Extension } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { batch, effect, type ReadonlySignal } from '@preact/signals';
import { basicSetup } from 'codemirror';
import type { SignalInfo } from '../../../sim-core/base/observer.ts';
import { scenarioDocument } from '../files/document.ts';
import { codeLook } from './code-look.ts';
import { completeScenario } from './completion.ts';
import { diagnosticsOf, type Problem } from './problems.ts';

const { file, text } = scenarioDocument;

interface Sources {
  /** The texts that the file has had so far, the present one last. */
  versions: string[];
  problems: ReadonlySignal<Problem[]>;
  signals: ReadonlySignal<readonly SignalInfo[]>;
  run(): void;
}

const extensionsFor = ({ signals, run }: Sources): Extension => [
  Prec.high(
    keymap.of([
      { key: 'Mod-Enter', run: () => (run(), true) },
      { key: 'Tab', run: acceptCompletion },
    ]),
  ),
  basicSetup,
  // Escape and then Tab leaves the editor.
  keymap.of([indentWithTab]),
  yaml(),
  yamlLanguage.data.of({
    autocomplete: (context: CompletionContext) => completeScenario(context, signals.value),
  }),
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
export function createEditor(sources: Sources): EditorView {
  const { versions, problems } = sources;
  const extensions = extensionsFor(sources);
  const editor = new EditorView();

  function showText(wanted: string, afresh: boolean): void {
    const shown = editor.state.doc.toString();
    if (afresh) editor.setState(EditorState.create({ doc: wanted, extensions }));
    else if (wanted !== shown) {
      editor.dispatch({ changes: difference(shown, wanted), annotations: isolateHistory.of('full') });
    }
  }

  // In one batch, so that nothing sees the earlier texts go by.
  batch(() => versions.forEach((version, i) => showText(version, i === 0)));

  let shownFile = file.peek();
  effect(() => {
    showText(text.value, file.value !== shownFile);
    shownFile = file.value;
  });

  effect(() =>
    editor.dispatch(setDiagnostics(editor.state, diagnosticsOf(problems.value, editor.state.doc))),
  );
  return editor;
}
