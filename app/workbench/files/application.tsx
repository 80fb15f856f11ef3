import './files.css';
import type { JSX } from 'preact';
import type { Panel } from '../layout/layout.ts';
import { Workbench } from '../layout/workbench.tsx';
import { DocumentTitle } from './document-title.tsx';
import { scenarioDocument } from './document.ts';
import { DropTarget } from './drop-target.tsx';
import { starting } from './opening.ts';
import { QuestionDialog } from './question.tsx';
import { StartScreen } from './start-screen.tsx';

/** The workbench on the open file, or the first screen while there is none. */
export function Application({ panels }: { panels: readonly Panel[] }): JSX.Element {
  const nothingOpen = !scenarioDocument.file.value && !starting.value;
  return (
    <Workbench panels={panels} title={<DocumentTitle />} cover={nothingOpen && <StartScreen />}>
      <QuestionDialog />
      <DropTarget />
    </Workbench>
  );
}
