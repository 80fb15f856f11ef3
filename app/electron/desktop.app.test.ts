import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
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
