import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { scenarioDocument } from '../files/document.ts';
import { runningText } from '../files/run-document.ts';
import type { Panel } from '../layout/layout.ts';
import { session } from '../session/session.ts';
import { CommandButton } from '../ui/controls.tsx';
import { Icon } from '../ui/icon.tsx';
import { lazy } from '../ui/lazy.ts';
import { EditorHost } from './editor-host.tsx';
import { problems, wantsFocus } from './editor-state.ts';

const editorCode = lazy(() => import('./scenario-editor.ts'));

function Standing(): JSX.Element | null {
  if (runningText.value === scenarioDocument.text.value) return null;
  const words = runningText.value === undefined ? 'Not running' : 'The run on screen is of an earlier text';
  return <span class="muted ellipsis">{words}</span>;
}

function ProblemList(): JSX.Element | null {
  if (problems.value.length === 0) return null;
  return (
    <ul class="problems" aria-label="Problems" aria-live="polite">
      {problems.value.map((problem) => (
        <li key={problem.message} class={problem.severity}>
          <button onClick={() => editorCode()?.showProblem(problem)}>
            <Icon name="warning" />
            {problem.line !== undefined && <b>Line {problem.line}</b>}
            <span>{problem.message}</span>
          </button>
        </li>
      ))}
    </ul>
  );
}

function EditorPanel(): JSX.Element {
  const handMade = session.handMade.value.length;
  const editor = editorCode()?.editor;
  useLayoutEffect(() => {
    if (!editor || !wantsFocus.value) return;
    wantsFocus.value = false;
    editor.focus();
  }, [editor, wantsFocus.value]);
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
      <ProblemList />
    </>
  );
}

export const editorPanel: Panel = {
  id: 'scenario',
  title: 'Scenario',
  area: 'main',
  view: EditorPanel,
  badge() {
    if (problems.value.length === 0) return undefined;
    return {
      text: String(problems.value.length),
      tone: problems.value[0].severity === 'error' ? 'bad' : 'warning',
    };
  },
};
