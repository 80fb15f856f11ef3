import './ui/theme.css';
import './ui/controls.css';
import { render } from 'preact';
import { startDebugger } from './debugger/start-debugger.ts';
import { Application } from './files/application.tsx';
import { startFiles } from './files/start-files.ts';
import { PANELS } from './panels.ts';
import { startWorkbench } from './start-workbench.ts';

startWorkbench(PANELS);
startDebugger();
startFiles();
render(<Application panels={PANELS} />, document.body);
