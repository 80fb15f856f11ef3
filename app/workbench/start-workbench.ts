import { addCommands, listenForShortcuts } from './commands/commands.ts';
import { viewCommands } from './commands/view-commands.ts';
import { KEEP_VALUES_COMMAND } from './control/live-panel.tsx';
import { SHORT_COMMAND } from './control/phase-short.tsx';
import { registerPanels, type Panel } from './layout/layout.ts';
import { followVerdict } from './results/checks.tsx';
import { trackPlotted } from './scope/plots.ts';
import { SCOPE_COMMANDS } from './scope/scope-commands.ts';
import { startView } from './scope/view.ts';
import { RUN_COMMANDS } from './session/run-commands.ts';

/** Starts the worker, and all that follows the run whichever panels are on show. */
export function startWorkbench(panels: readonly Panel[]): void {
  registerPanels(panels);
  startView();
  trackPlotted();
  followVerdict();
  addCommands(
    ...RUN_COMMANDS,
    SHORT_COMMAND,
    KEEP_VALUES_COMMAND,
    ...SCOPE_COMMANDS,
    ...viewCommands(panels),
  );
  listenForShortcuts();
}
