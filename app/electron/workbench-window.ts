import { join, posix } from 'node:path';
import { BrowserWindow, dialog, nativeTheme, screen, type Rectangle, type SaveDialogOptions } from 'electron';
import * as z from 'zod/mini';
import { hasScenarioEnding, normalizePath } from '../../sim-core/base/text/paths.ts';
import { CHANNELS, IMAGE_ENDINGS, SCENARIO_ENDINGS, type DesktopMessage } from '../host/calls.ts';
import type { DesktopCalls, MenuEntry } from '../host/dispatch.ts';
import type { FileService } from '../host/file-service.ts';
import type { PluginModules } from '../host/plugin-modules.ts';
import type { UserStore } from '../host/user-store.ts';
import { packageRoot } from '../node/package-root.ts';
import { confine, confinedSession, PAGE_URL } from './confinement.ts';
import { showMenu } from './menu.ts';

const PLACEMENT = z.object({
  x: z.int(),
  y: z.int(),
  width: z.int(),
  height: z.int(),
  maximized: z.boolean(),
});

/** GTK matches endings by letter case, and older toolchains write theirs in capitals. */
const inBothCases = (endings: string[]): string[] => endings.flatMap((each) => [each, each.toUpperCase()]);

function isOnScreen({ x, y, width, height }: Rectangle): boolean {
  const area = screen.getDisplayMatching({ x, y, width, height }).workArea;
  return x + width > area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
}

/** Gives the menu bar and the dialogs the page's theme. */
function followTheme(choice: unknown): void {
  nativeTheme.themeSource = choice === 'light' || choice === 'dark' ? choice : 'system';
}

/** The one window, and what the page may ask of it. */
export class WorkbenchWindow implements DesktopCalls {
  readonly window: BrowserWindow;
  private edited = false;
  private hung = false;

  constructor(
    private readonly files: FileService,
    private readonly store: UserStore,
    preferences: Record<string, unknown>,
    plugins: PluginModules,
  ) {
    const page = join(packageRoot, 'dist/workbench');
    const placement = PLACEMENT.safeParse(preferences.window).data;
    const room = screen.getPrimaryDisplay().workAreaSize;
    followTheme(preferences.theme);
    this.window = new BrowserWindow({
      width: Math.min(1440, room.width),
      height: Math.min(900, room.height),
      ...(placement && isOnScreen(placement) && placement),
      minWidth: 900,
      minHeight: 560,
      title: 'Dyno08',
      icon: join(page, 'icon.png'),
      backgroundColor: nativeTheme.shouldUseDarkColors ? '#0e1116' : '#e9ecf1',
      webPreferences: {
        preload: join(packageRoot, 'dist/electron/preload.cjs'),
        session: confinedSession(page, plugins),
        contextIsolation: true,
        sandbox: true,
        nodeIntegration: false,
        spellcheck: false,
        // A rebuild is picked up while the user is in another window.
        backgroundThrottling: false,
      },
    });
    const { window } = this;
    if (placement?.maximized) window.maximize();
    confine(window.webContents);
    window.on('unresponsive', () => (this.hung = true));
    window.on('responsive', () => (this.hung = false));
    window.webContents.on('render-process-gone', () => void this.offerReload());
    window.on('close', (event) => {
      const bounds = { ...window.getNormalBounds(), maximized: window.isMaximized() };
      store.storePreference('window', bounds).catch(console.warn);
      // A page that cannot answer must not keep the window open. Its draft is on disk.
      if (!this.edited || this.hung) return;
      event.preventDefault();
      this.send({ type: 'close-requested' });
    });
  }

  showPage(): Promise<void> {
    return this.window.loadURL(PAGE_URL);
  }

  send(message: DesktopMessage): void {
    this.window.webContents.send(CHANNELS.message, message);
  }

  storePreference(key: string, value: unknown): Promise<void> {
    if (key === 'theme') followTheme(value);
    return this.store.storePreference(key, value);
  }

  async chooseFile(): Promise<string | undefined> {
    const folder = await this.files.workingFolder();
    const { filePaths } = await dialog.showOpenDialog(this.window, {
      title: 'Open a scenario or firmware',
      ...(folder && { defaultPath: join(folder) }),
      properties: ['openFile'],
      filters: [
        { name: 'Scenarios and firmware', extensions: inBothCases([...SCENARIO_ENDINGS, ...IMAGE_ENDINGS]) },
        { name: 'All files', extensions: ['*'] },
      ],
    });
    return filePaths[0] && this.files.choose(filePaths[0]);
  }

  async chooseSaveTarget(suggestedName: string): Promise<{ path: string; revision?: string } | undefined> {
    const filters = [{ name: 'Scenarios', extensions: SCENARIO_ENDINGS }];
    const filePath = await this.askWhere(suggestedName, { title: 'Save the scenario', filters });
    if (!filePath) return undefined;
    if (hasScenarioEnding(filePath)) return this.files.chooseTarget(filePath);
    // The dialog has not asked about replacing a file of the longer name, so the save will.
    return { path: (await this.files.chooseTarget(`${filePath}.yaml`)).path };
  }

  async exportFile(suggestedName: string, bytes: Uint8Array): Promise<boolean> {
    const filePath = await this.askWhere(suggestedName);
    if (filePath) await this.files.export(filePath, bytes);
    return Boolean(filePath);
  }

  async setMenu(entries: MenuEntry[]): Promise<void> {
    showMenu(entries, (id) => this.send({ type: 'command', id }));
  }

  async setEdited(edited: boolean): Promise<void> {
    this.edited = edited;
    this.window.setDocumentEdited(edited);
  }

  async closeWindow(): Promise<void> {
    this.edited = false;
    this.window.close();
  }

  private async askWhere(name: string, options?: SaveDialogOptions): Promise<string | undefined> {
    const { filePath } = await dialog.showSaveDialog(this.window, {
      ...options,
      defaultPath: join((await this.files.workingFolder()) ?? '', posix.basename(normalizePath(name))),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return filePath;
  }

  private async offerReload(): Promise<void> {
    this.edited = false;
    const { response } = await dialog.showMessageBox(this.window, {
      type: 'error',
      message: 'The workbench has stopped.',
      detail: 'Unsaved changes to the scenario were kept, and come back when it is opened again.',
      buttons: ['Reload', 'Close'],
      cancelId: 1,
    });
    if (response === 0) await this.showPage();
    else this.window.close();
  }
}
