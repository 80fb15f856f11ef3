import '../files/files.css';
import './layout.css';
import type { JSX } from 'preact';
import { CommandList } from '../commands/command-list.tsx';
import { Bridge } from '../control/bridge.tsx';
import { scenarioDocument } from '../files/document.ts';
import { DropTarget } from '../files/drop-target.tsx';
import { starting } from '../files/opening.ts';
import { QuestionDialog } from '../files/question.tsx';
import { StartScreen } from '../files/start-screen.tsx';
import { RewindDialog } from '../scope/rewind-dialog.tsx';
import { CommandButton } from '../ui/controls.tsx';
import { Dock, PanelBody } from './dock.tsx';
import { activePanel, layout, panelsIn } from './layout.ts';
import { NoticeStack } from './notice-stack.tsx';
import { Splitter } from './splitter.tsx';
import { TopBar } from './top-bar.tsx';

function MainArea(): JSX.Element {
  const scope = panelsIn('main').find(({ id }) => id === 'scope');
  return (
    <main>
      {scope && layout.split.value && activePanel('main') !== scope && (
        <>
          <div class="kept-scope" style={{ height: `${layout.size.scope.value}px` }}>
            <PanelBody panel={scope} />
          </div>
          <Splitter label="Height of the scope" size={layout.size.scope} pane="above" />
        </>
      )}
      <Dock area="main" tools={<CommandButton id="view.split" kind="quiet" icon="split" />} />
    </main>
  );
}

/** The panels on the open file, or the first screen while there is none. */
export function Workbench(): JSX.Element {
  const nothingOpen = !scenarioDocument.file.value && !starting.value;
  const { open, size } = layout;
  return (
    <div class="workbench">
      <TopBar withRun={!nothingOpen} />
      {nothingOpen ? (
        <main class="cover">
          <StartScreen />
        </main>
      ) : (
        <div class="areas">
          {open.left.value && (
            <>
              <aside style={{ width: `${size.left.value}px` }}>
                <Dock area="left" />
                <Bridge />
              </aside>
              <Splitter label="Width of the left panels" size={size.left} pane="left" />
            </>
          )}
          <MainArea />
          {open.right.value && (
            <>
              <Splitter label="Width of the right panels" size={size.right} pane="right" />
              <aside style={{ width: `${size.right.value}px` }}>
                <Dock area="right" />
              </aside>
            </>
          )}
        </div>
      )}
      <NoticeStack />
      <CommandList />
      <RewindDialog />
      <QuestionDialog />
      <DropTarget />
    </div>
  );
}
