import { SpectrumView } from './analysis/spectrum-view.tsx';
import { XyView } from './analysis/xy-view.tsx';
import { FaultPanel } from './control/fault-panel.tsx';
import { LivePanel } from './control/live-panel.tsx';
import { Terminal } from './control/terminal.tsx';
import { DebuggerPanel, useDebuggerBadge } from './debugger/debugger-panel.tsx';
import { EditorPanel, useProblemsBadge } from './editor/editor-panel.tsx';
import type { Panel } from './layout/layout.ts';
import { Checks, useChecksBadge } from './results/checks.tsx';
import { Diagnostics, useDiagnosticsBadge } from './results/diagnostics.tsx';
import { EventList } from './results/event-list.tsx';
import { Profile } from './results/profile.tsx';
import { Scope } from './scope/scope.tsx';
import { SignalPicker } from './scope/signal-picker.tsx';
import { StudiesPanel, useStudiesBadge } from './studies/studies-panel.tsx';

/** One line per panel, in the order of their tabs. */
export const PANELS: Panel[] = [
  { id: 'events', title: 'Events', area: 'left', view: EventList, shortcut: 'E' },
  { id: 'checks', title: 'Checks', area: 'left', view: Checks, useBadge: useChecksBadge, shortcut: 'K' },
  { id: 'signals', title: 'Signals', area: 'left', view: SignalPicker, shortcut: 'S' },

  { id: 'scope', title: 'Scope', area: 'main', view: Scope },
  { id: 'spectrum', title: 'Spectrum', area: 'main', view: SpectrumView },
  { id: 'xy', title: 'XY', area: 'main', view: XyView },
  { id: 'scenario', title: 'Scenario', area: 'main', view: EditorPanel, useBadge: useProblemsBadge },
  { id: 'debugger', title: 'Debugger', area: 'main', view: DebuggerPanel, useBadge: useDebuggerBadge },
  { id: 'studies', title: 'Studies', area: 'main', view: StudiesPanel, useBadge: useStudiesBadge },
  { id: 'profile', title: 'Profile', area: 'main', view: Profile },
  { id: 'diagnostics', title: 'Diagnostics', area: 'main', view: Diagnostics, useBadge: useDiagnosticsBadge },

  { id: 'live', title: 'Live', area: 'right', view: LivePanel, shortcut: 'V' },
  { id: 'faults', title: 'Faults', area: 'right', view: FaultPanel, shortcut: 'I' },
  { id: 'terminal', title: 'Terminal', area: 'right', view: Terminal, shortcut: 'U' },
];
