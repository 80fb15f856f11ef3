import type { EditorView } from '@codemirror/view';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { scenarioDocument } from '../files/document.ts';
import type { Badge } from '../layout/layout.ts';
import { usePage } from '../page.ts';
import { CommandButton } from '../ui/controls.tsx';
import { Icon } from '../ui/icon.tsx';
import { EditorHost } from './editor-host.tsx';
import { rangeOf, type Problem } from './problems.ts';

function showProblem(editor: EditorView, problem: Problem): void {
  if (problem.line !== undefined) {
    editor.dispatch({ selection: { anchor: rangeOf(problem, editor.state.doc).from }, scrollIntoView: true });
  }
  editor.focus();
}

function Standing(): JSX.Element | null {
  const { runner } = usePage();
  if (runner.runningText.value === scenarioDocument.text.value) return null;
  const words =
    runner.runningText.value === undefined ? 'Not running' : 'The run on screen is of an earlier text';
  return <span class="muted ellipsis">{words}</span>;
}

function ProblemList({ editor }: { editor: EditorView | undefined }): JSX.Element | null {
  const { editing } = usePage();
  if (editing.problems.value.length === 0) return null;
  return (
    <ul class="problems" aria-label="Problems" aria-live="polite">
      {editing.problems.value.map((problem) => (
        <li key={problem.message} class={problem.severity}>
          <button onClick={() => editor && showProblem(editor, problem)}>
            <Icon name="warning" />
            {problem.line !== undefined && <b>Line {problem.line}</b>}
            <span>{problem.message}</span>
          </button>
        </li>
      ))}
    </ul>
  );
}

export function EditorPanel(): JSX.Element {
  const { session, editing } = usePage();
  const handMade = session.handMade.value.length;
  const editor = editing.editor();
  useLayoutEffect(() => {
    if (!editor || !editing.wantsFocus.value) return;
    editing.wantsFocus.value = false;
    editor.focus();
  }, [editor, editing.wantsFocus.value]);
  return (
    <>
      <div class="toolbar">
        <CommandButton id="file.run" icon="play" kind="primary">
          Run this text
        </CommandButton>
        <CommandButton id="file.save" icon="save">
          Save
        </CommandButton>
        {handMade > 0 && (
          <CommandButton id="file.keep-events" icon="plus">
            Add {handMade} hand-made {handMade === 1 ? 'event' : 'events'}
          </CommandButton>
        )}
        <span class="spacer" />
        <Standing />
      </div>
      {editor && <EditorHost editor={editor} />}
      <ProblemList editor={editor} />
    </>
  );
}

export function useProblemsBadge(): Badge | undefined {
  const problems = usePage().editing.problems.value;
  if (problems.length === 0) return undefined;
  return { text: String(problems.length), tone: problems[0].severity === 'error' ? 'bad' : 'warning' };
}
