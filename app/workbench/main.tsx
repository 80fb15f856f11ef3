import './ui/theme.css';
import './ui/controls.css';
import { render } from 'preact';
import { startDebugger } from './debugger/start-debugger.ts';
import { Application } from './files/application.tsx';
import { startFiles } from './files/start-files.ts';
import { PANELS } from './panels.ts';
import { warmUpPlotly } from './plot/plot.tsx';
import { startWorkbench } from './start-workbench.ts';

startWorkbench(PANELS);
startDebugger();
startFiles();
render(<Application panels={PANELS} />, document.body);
// By then the host is reading the scenario.
setTimeout(warmUpPlotly, 40);
