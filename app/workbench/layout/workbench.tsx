import './layout.css';
import type { ComponentChildren, JSX } from 'preact';
import { Dock } from './dock.tsx';
import { layout, registerPanels, type Panel } from './layout.ts';
import { NoticeStack } from './notice-stack.tsx';
import { Splitter } from './splitter.tsx';

export interface WorkbenchProps {
  panels: readonly Panel[];
  /** Shown in place of the panels when given: the first screen. */
  cover?: ComponentChildren;
  /** The open document's name and state, at the left of the top bar. */
  title?: ComponentChildren;
  /** Dialogs and other overlays. */
  children?: ComponentChildren;
}

export function Workbench({ panels, cover, title, children }: WorkbenchProps): JSX.Element {
  registerPanels(panels);
  const { open, size } = layout;
  return (
    <div class="workbench">
      <header class="top-bar">{title}</header>
      {cover ? (
        <main class="cover">{cover}</main>
      ) : (
        <div class="areas">
          {open.left.value && (
            <>
              <aside style={{ width: `${size.left.value}px` }}>
                <Dock area="left" panels={panels} />
              </aside>
              <Splitter label="Width of the left panels" size={size.left} pane="left" />
            </>
          )}
          <main>
            <Dock area="main" panels={panels} />
          </main>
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
      {children}
    </div>
  );
}
