import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { _electron, chromium, type Browser, type ElectronApplication, type Page } from 'playwright-core';
import { argumentsFor } from '../electron/arguments.ts';
import type { OpenRequest } from '../host/calls.ts';
import { serveWorkbench } from '../host/server.ts';
import { userFolder, UserStore } from '../host/user-store.ts';
import { resolveScenario } from '../node/files.ts';
import { appRoot } from './build.ts';
import { openDisplay } from './display.ts';

export const ROUTES = ['electron', 'chromium'] as const;
export type Route = (typeof ROUTES)[number];

export interface WorkbenchOptions {
  route: Route;
  /** An example's name, or the path of a scenario or an image. Without it the first screen shows. */
  scenario?: string;
  set?: OpenRequest['set'];
  plugins?: string[];
  theme?: 'light' | 'dark';
  /** Of the page; 1280 × 720 unless given. */
  size?: { width: number; height: number };
  /** Holds the settings, recent files and drafts. Give the same one twice to start again; it is not removed. */
  home?: string;
  /** A packaged app, in place of Electron with the package's folder. */
  executable?: string;
}

export interface Workbench {
  page: Page;
  /** Uncaught errors and console errors of the page, so far. */
  errors: string[];
  electron?: ElectronApplication;
  /** Runs `action`, which must make the workbench save a file, and returns that file's content. */
  exported(action: () => Promise<unknown>): Promise<Buffer>;
  /** Ends it at once, with no prompt, as a crash would. */
  close(): Promise<void>;
}

type Driver = Omit<Workbench, 'errors'>;
type Electron = typeof import('electron');

/** Runs `action` in Electron's main process. Older versions give Playwright's own argument nothing. */
export function inMain<Arg, Result>(
  app: ElectronApplication,
  action: (electron: Electron, arg: Arg) => Result,
  arg?: Arg,
): Promise<Awaited<Result>> {
  const source = `(given, arg) => { const __name = (f) => f;
    return (${action})(given?.app ? given : process.mainModule.require('electron'), arg); }`;
  return app.evaluate(new Function(`return ${source}`)(), arg);
}

/** Makes the native open and save dialogs answer with `path`, as a user would. */
export async function answerDialogs(app: ElectronApplication, path: string): Promise<void> {
  await inMain(
    app,
    ({ dialog }, chosen) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: chosen });
    },
    path,
  );
}

export function launchChromium(): Promise<Browser> {
  const executablePath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find((path) => existsSync(path));
  if (!executablePath) throw new Error('these tests need chromium on the PATH');
  return chromium.launch({ executablePath });
}

/** Where `userFolder` looks, on each platform. */
export const homeEnv = (home: string) => ({ XDG_CONFIG_HOME: home, APPDATA: home, HOME: home });

const sizeOf = (options: WorkbenchOptions) => options.size ?? { width: 1280, height: 720 };

async function inChromium(options: WorkbenchOptions, store: UserStore, open?: OpenRequest): Promise<Driver> {
  const server = await serveWorkbench(join(await appRoot(), 'dist/workbench'), store, open, options.plugins);
  const browser = await launchChromium();
  const page = await browser.newPage({ viewport: sizeOf(options) });
  page.on('dialog', (dialog) => void dialog.accept());
  await page.goto(server.url, { waitUntil: 'commit' });
  return {
    page,
    async exported(action) {
      const [download] = await Promise.all([page.waitForEvent('download'), action()]);
      return readFile(await download.path());
    },
    async close() {
      await browser.close();
      await server.close();
    },
  };
}

async function inElectron(options: WorkbenchOptions, home: string, open?: OpenRequest): Promise<Driver> {
  const folder = options.executable ? [] : [await appRoot()];
  const display = await openDisplay();
  const electron = await _electron.launch({
    executablePath: options.executable ?? createRequire(import.meta.url)('electron'),
    // Containers and root give Chromium no sandbox of the system's. The page's own isolation is unchanged.
    args: ['--no-sandbox', ...folder, ...argumentsFor(open, options.plugins)],
    env: { ...(process.env as Record<string, string>), ...display.env, ...homeEnv(home) },
  });
  const child = electron.process();
  const page = await electron.firstWindow();
  await page.setViewportSize(sizeOf(options));
  let exports = 0;
  return {
    page,
    electron,
    async exported(action) {
      const path = join(home, `exported-${++exports}.yaml`);
      await answerDialogs(electron, path);
      await action();
      for (let tries = 0; !existsSync(path) && tries < 600; tries++) await page.waitForTimeout(100);
      return readFile(path);
    },
    async close() {
      if (child.exitCode === null && child.signalCode === null) {
        const closed = electron.waitForEvent('close');
        await inMain(electron, ({ app }) => void setTimeout(() => app.exit()));
        await closed;
      }
      display.close();
    },
  };
}

/** Starts the workbench with settings of its own, and resolves once the page shows. */
export async function openWorkbench(options: WorkbenchOptions): Promise<Workbench> {
  const home = options.home ?? (await mkdtemp(join(tmpdir(), 'dyno08-home-')));
  const store = new UserStore(userFolder(homeEnv(home)));
  if (options.theme) await store.storePreference('theme', options.theme);
  const open = options.scenario
    ? { path: resolveScenario(options.scenario), set: options.set ?? {} }
    : undefined;
  // An example must be named within the package under test, or it would count as the user's own file.
  if (open && options.route === 'electron' && !existsSync(options.scenario!)) {
    open.path = join(await appRoot(), 'scenarios', `${options.scenario}.yaml`);
  }
  const driver = await (options.route === 'chromium'
    ? inChromium(options, store, open)
    : inElectron(options, home, open));

  const errors: string[] = [];
  driver.page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  driver.page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  let closed: Promise<void> | undefined;
  const close = (): Promise<void> =>
    (closed ??= driver.close().then(async () => {
      if (!options.home) await rm(home, { recursive: true, force: true, maxRetries: 5 });
    }));
  try {
    await driver.page.locator('.workbench').waitFor();
  } catch (cause) {
    await close();
    throw new Error(`the workbench did not show\n${errors.join('\n')}`, { cause });
  }
  return { ...driver, errors, close };
}
