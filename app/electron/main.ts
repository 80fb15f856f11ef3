import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, ipcMain, Menu, type IpcMainInvokeEvent } from 'electron';
import { CHANNELS, WINDOW_OPEN } from '../host/calls.ts';
import { dispatch } from '../host/dispatch.ts';
import { FileService } from '../host/file-service.ts';
import { readPlugins } from '../host/plugin-modules.ts';
import { UserStore } from '../host/user-store.ts';
import { ifPossible } from '../node/file-error.ts';
import { pluginsIn, requestIn } from './arguments.ts';
import { declareScheme, mayStart, PAGE_URL } from './confinement.ts';
import { WorkbenchWindow } from './workbench-window.ts';

/** Unless the app is packaged, its first plain argument is its own folder. */
function ownArguments(): string[] {
  const args = process.argv.slice(1);
  return process.defaultApp ? args.slice(args.findIndex((arg) => !arg.startsWith('-')) + 1) : args;
}

async function main(): Promise<void> {
  const store = new UserStore();
  let request = requestIn(ownArguments());
  let openLater = (path: string): void => void (request = { path, set: {} });

  app.setName('Dyno08');
  // Chromium keeps only caches there, and does without them.
  ifPossible(() => {
    const folder = join(store.folder, 'electron');
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    app.setPath('userData', folder);
  });
  declareScheme();
  Menu.setApplicationMenu(null);
  // How macOS passes on a file that was opened with the app, before or after its start.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    openLater(path);
  });

  const [preferences, plugins] = await Promise.all([
    store.preferences(),
    readPlugins(pluginsIn(ownArguments())),
    app.whenReady(),
  ]);
  if (!(await mayStart())) return app.quit();
  const files = new FileService(store, request);
  // Closing the window ends here, and so does Quit, which passes over `window-all-closed`.
  app.once('will-quit', (event) => {
    event.preventDefault();
    void files.settled().then(() => app.exit());
  });
  const workbench = new WorkbenchWindow(files, store, preferences, plugins);
  openLater = (path) => workbench.send({ type: 'open', path: files.choose(path) });

  const checkSender = ({ sender, senderFrame }: IpcMainInvokeEvent): void => {
    if (sender !== workbench.window.webContents || !senderFrame?.url.startsWith(PAGE_URL)) {
      throw new Error('only the workbench may call its host');
    }
  };
  ipcMain.handle(CHANNELS.call, (event, name: unknown, args: unknown) => {
    checkSender(event);
    return dispatch([workbench, files], name, args);
  });
  ipcMain.handle(CHANNELS.dropped, (event, paths: string[]) => {
    checkSender(event);
    return paths.map((path) => files.choose(path));
  });

  await workbench.showPage();
  console.log(WINDOW_OPEN);
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  app.exit(3);
});
