import './ui/theme.css';
import './ui/controls.css';
import { render } from 'preact';
import { listenForShortcuts } from './commands/commands.ts';
import { Workbench } from './layout/workbench.tsx';
import { PANELS } from './panels.ts';
import { startWorker } from './session/worker-client.ts';

startWorker();
listenForShortcuts();
render(<Workbench panels={PANELS} />, document.body);
