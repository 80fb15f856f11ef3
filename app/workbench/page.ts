import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { DebugState } from './debugger/debug-state.ts';
import { EditorState } from './editor/editor-state.ts';
import { DocumentRunner } from './files/run-document.ts';
import { Findings } from './results/findings.ts';
import { Display } from './scope/display.ts';
import { Plots } from './scope/plots.ts';
import { ScopeView } from './scope/view.ts';
import type { Session } from './session/session.ts';
import { Studies } from './studies/study-session.ts';

/** A session, and all that follows it whichever panels are on show. Each part is given the parts that it needs. */
export class Page {
  readonly view = new ScopeView(this.session);
  readonly plots = new Plots(this.session);
  readonly display = new Display(this.session, this.view, this.plots);
  readonly findings = new Findings(this.session);
  readonly debug = new DebugState(this.session);
  readonly runner = new DocumentRunner(this.session);
  readonly editing = new EditorState(this.session, this.runner);
  readonly studies = new Studies(this.session, this.runner);

  constructor(readonly session: Session) {}
}

export const PageContext = createContext<Page | undefined>(undefined);

/** The page that a parent of this component provides. */
export function usePage(): Page {
  const page = useContext(PageContext);
  if (!page) throw new Error('no parent provides a page');
  return page;
}
