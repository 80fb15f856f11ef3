import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { WINDOW_OPEN } from '../host/calls.ts';
import { userFolder, UserStore } from '../host/user-store.ts';
import { packageRoot } from '../node/package-root.ts';
import { appRoot } from '../testing/build.ts';
import { scratchFolder, startDyno08 } from '../testing/cli.ts';
import { openDisplay } from '../testing/display.ts';
import { userProject } from '../testing/project.ts';
import { userOf } from '../testing/user.ts';
import { homeEnv, inMain } from '../testing/workbench.ts';

const require = createRequire(import.meta.url);

test('dyno08 open shows the window on a file, and Ctrl-C closes it', async () => {
  const { folder, scenario, home } = userProject();
  await appRoot();
  const display = await openDisplay();
  onTestFinished(display.close);
  // Electron's own switch for containers, which give it no sandbox.
  const env = { ...display.env, ...homeEnv(home), ELECTRON_DISABLE_SANDBOX: '1', FORCE_COLOR: undefined };
  const { child, ended } = startDyno08(['open', 'drive.yaml'], { cwd: folder, env });
  expect(String(await once(child.stderr, 'data'))).toBe(`${WINDOW_OPEN}\n`);
  await expect.poll(() => new UserStore(userFolder(homeEnv(home))).recentFiles()).toEqual([scenario]);
  child.kill('SIGINT');
  expect(await ended).toEqual({ status: 0, signal: null });
});

test('the window closes once its edits are discarded, and comes back where it was', async () => {
  const { scenario, home } = userProject();
  const bounds = { x: 40, y: 60, width: 1100, height: 700 };
  const first = await userOf({ route: 'electron', scenario, home });
  await first.typeAfter('name:', ' # unwanted');
  await inMain(
    first.electron!,
    ({ BrowserWindow }, to) => BrowserWindow.getAllWindows()[0].setBounds(to),
    bounds,
  );
  await inMain(first.electron!, ({ app }) => app.quit());
  const closed = first.electron!.waitForEvent('close');
  await first.answer('Discard').catch(() => {});
  await closed;
  const store = new UserStore(userFolder(homeEnv(home)));
  expect(await store.drafts()).toEqual([]);

  const { electron } = await userOf({ route: 'electron', home });
  expect(
    await inMain(electron!, ({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds()),
  ).toEqual(bounds);
});

test('Quit keeps what was changed a moment before', async () => {
  const { scenario, home } = userProject();
  const { page, electron, runEnded } = await userOf({ route: 'electron', scenario, home });
  await runEnded();
  // Timers stand still, so the page has not yet stored the setting.
  await page.evaluate('window.setTimeout = () => 0');
  await page.getByRole('tab', { name: 'Faults' }).click();
  const closed = electron!.waitForEvent('close');
  await inMain(electron!, ({ app }) => void setTimeout(() => app.quit()));
  await closed;
  expect(await new UserStore(userFolder(homeEnv(home))).preferences()).toMatchObject({
    'layout.right': 'faults',
    window: { maximized: false },
  });
});

test("save dialogs open in the scenario's folder", async () => {
  const { folder, scenario } = userProject();
  const { page, electron, runEnded } = await userOf({ route: 'electron', scenario });
  await runEnded();
  await inMain(electron!, ({ dialog }) => {
    globalThis.offered = [];
    dialog.showSaveDialog = async (_window, { defaultPath }) => {
      globalThis.offered.push(defaultPath);
      return { canceled: true, filePath: '' };
    };
  });
  const offered = () => inMain(electron!, () => globalThis.offered);
  await page.keyboard.press('ControlOrMeta+Shift+S');
  await expect.poll(offered).toEqual([join(folder, 'drive.yaml')]);
  await page.evaluate("dyno08Desktop.call('exportFile', ['run.csv', new Uint8Array()])");
  expect(await offered()).toContain(join(folder, 'run.csv'));
});

test.runIf(process.platform === 'linux').each([
  ['Quit', '', 'asked\n'],
  ['Start without it', '', `asked\n${WINDOW_OPEN}\n`],
  ['Quit', '1', `${WINDOW_OPEN}\n`],
])(
  'an AppImage with no sandbox asks first: %s, ELECTRON_DISABLE_SANDBOX=%s',
  async (answer, disabled, printed) => {
    const folder = scratchFolder({
      'main.cjs': `const { app, dialog } = require('electron');
      dialog.showMessageBox = async ({ buttons }) => (console.log('asked'), { response: buttons.indexOf('${answer}') });
      const { log } = console;
      console.log = (line) => (log(line), line === '${WINDOW_OPEN}' && app.quit());
      require(${JSON.stringify(join(await appRoot(), 'dist/electron/main.cjs'))});`,
    });
    const display = await openDisplay();
    onTestFinished(display.close);
    const env = {
      ...display.env,
      ...homeEnv(folder),
      APPIMAGE: 'any',
      ELECTRON_DISABLE_SANDBOX: disabled || undefined,
    };
    const child = spawn(require('electron'), ['--no-sandbox', join(folder, 'main.cjs')], {
      env: { ...process.env, ...env },
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    expect(await text(child.stdout)).toBe(printed);
  },
);

test.runIf(process.platform === 'linux')("the AppImage's menu entry leaves the sandbox on", async () => {
  const { Arch, build, Platform } = await import('electron-builder');
  let entry = '';
  await build({
    projectDir: await appRoot(),
    prepackaged: scratchFolder(),
    targets: Platform.LINUX.createTarget('AppImage', Arch.x64),
    config: {
      extends: join(packageRoot, 'electron-builder.yml'),
      directories: { output: scratchFolder() },
    },
    // Ends the build before it needs the AppImage tools.
    effectiveOptionComputed: async ({ desktop }) => Boolean((entry = desktop)),
  });
  expect(entry).toContain('\nExec=AppRun %U\n');
});

test.runIf(process.platform === 'linux')(
  'the packaged app runs an example that it carries',
  { timeout: 600_000 },
  async () => {
    const output = scratchFolder();
    const program: string = require('electron');
    const asNode = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
    const version = execFileSync(program, ['-p', 'process.versions.electron'], {
      env: asNode,
      encoding: 'utf8',
    }).trim();
    execFileSync(
      process.execPath,
      [
        require.resolve('electron-builder/cli.js'),
        ...[
          '--linux',
          '--dir',
          '--projectDir',
          await appRoot(),
          '--config',
          join(packageRoot, 'electron-builder.yml'),
        ],
        `-c.directories.output=${output}`,
        `-c.electronDist=${dirname(program)}`,
        `-c.electronVersion=${version}`,
      ],
      { env: { ...process.env, NO_UPDATE_NOTIFIER: '1' } },
    );
    const unpacked = join(
      output,
      readdirSync(output).find((name) => name.endsWith('unpacked'))!,
    );
    expect(existsSync(join(unpacked, 'resources/app/node_modules'))).toBe(false);

    const { page, electron, runEnded } = await userOf({
      route: 'electron',
      executable: join(unpacked, 'dyno08-workbench'),
    });
    expect(await inMain(electron!, ({ app }) => app.isPackaged)).toBe(true);
    await page.getByRole('button', { name: 'phase-short' }).click();
    await runEnded();
    expect(await page.locator('.document-title h1').getAttribute('title')).toContain(unpacked);
    await expect.poll(() => page.getByRole('tab', { name: 'Checks' }).innerText()).toMatch(/\s(\d+)\/\1$/);
  },
);
