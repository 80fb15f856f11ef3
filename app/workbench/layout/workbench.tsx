import './layout.css';
import type { ComponentChildren, JSX } from 'preact';
import { CommandList } from '../commands/command-list.tsx';
import { Bridge } from '../control/bridge.tsx';
import { RewindDialog } from '../scope/rewind-dialog.tsx';
import { CommandButton } from '../ui/controls.tsx';
import { Dock, PanelBody } from './dock.tsx';
import { activePanel, layout, type Panel } from './layout.ts';
import { NoticeStack } from './notice-stack.tsx';
import { Splitter } from './splitter.tsx';
import { TopBar } from './top-bar.tsx';

export interface WorkbenchProps {
  panels: readonly Panel[];
  /** Shown in place of the panels when given: the first screen. */
  cover?: ComponentChildren;
  /** The open document's name and state, at the left of the top bar. */
  title?: ComponentChildren;
  /** Dialogs and other overlays. */
  children?: ComponentChildren;
}

function MainArea({ panels }: { panels: readonly Panel[] }): JSX.Element {
  const scope = panels.find(({ id }) => id === 'scope');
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
      <Dock area="main" panels={panels} tools={<CommandButton id="view.split" kind="quiet" icon="split" />} />
    </main>
  );
}

export function Workbench({ panels, cover, title, children }: WorkbenchProps): JSX.Element {
  const { open, size } = layout;
  return (
    <div class="workbench">
      <TopBar title={title} withRun={!cover} />
      {cover ? (
        <main class="cover">{cover}</main>
      ) : (
        <div class="areas">
          {open.left.value && (
            <>
              <aside style={{ width: `${size.left.value}px` }}>
                <Dock area="left" panels={panels} />
                <Bridge />
              </aside>
              <Splitter label="Width of the left panels" size={size.left} pane="left" />
            </>
          )}
          <MainArea panels={panels} />
          {open.right.value && (
            <>
              <Splitter label="Width of the right panels" size={size.right} pane="right" />
              <aside style={{ width: `${size.right.value}px` }}>
                <Dock area="right" panels={panels} />
              </aside>
            </>
          )}
        </div>
      )}
      <NoticeStack />
      <CommandList />
      <RewindDialog />
      {children}
    </div>
  );
}
