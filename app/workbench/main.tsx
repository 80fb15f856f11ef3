import './ui/theme.css';
import './ui/controls.css';
import { render } from 'preact';
import { CommandsContext, listenForShortcuts } from './commands/commands.ts';
import { viewCommands } from './commands/view-commands.ts';
import { debugCommands } from './debugger/debug-commands.ts';
import { fileCommands, startFiles } from './files/start-files.ts';
import { registerPanels } from './layout/layout.ts';
import { Workbench } from './layout/workbench.tsx';
import { Page, PageContext } from './page.ts';
import { PANELS } from './panels.ts';
import { warmUpPlotly } from './plot/plot.tsx';
import { scopeCommands } from './scope/scope-commands.ts';
import { runCommands } from './session/run-commands.ts';
import { Session } from './session/session.ts';

function start(page: Page): void {
  const commands = [
    ...fileCommands(page),
    ...runCommands(page),
    ...scopeCommands(page),
    ...debugCommands(page),
    ...viewCommands(PANELS),
  ];
  registerPanels(PANELS);
  listenForShortcuts(commands);
  startFiles(page.runner, commands);
  render(
    <PageContext.Provider value={page}>
      <CommandsContext.Provider value={commands}>
        <Workbench />
      </CommandsContext.Provider>
    </PageContext.Provider>,
    document.body,
  );
}

start(new Page(new Session()));
// By then the host is reading the scenario.
setTimeout(warmUpPlotly, 40);
