import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { DRIVE_SCENARIO, userProject } from '../testing/project.ts';
import { userOf } from '../testing/user.ts';
import { inMain, ROUTES } from '../testing/workbench.ts';

/** A server of the test's own, which stands for the network and counts who reaches it. */
async function decoy() {
  const server = createServer((_request, response) => response.end());
  let connections = 0;
  server.on('connection', () => connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    connections: () => connections,
  };
}

describe.each(ROUTES)('in %s', (route) => {
  test('the page runs no text as code, and reaches no other server', async () => {
    const { url, connections } = await decoy();
    const { page, errors, runEnded } = await userOf({ route, scenario: 'speed-step' });
    await runEnded();
    expect(errors).toEqual([]);
    const violated = await page.evaluate(async (address) => {
      const seen = new Set<string>();
      addEventListener('securitypolicyviolation', ({ effectiveDirective }) => seen.add(effectiveDirective));
      setTimeout('document.title = "ran"');
      document.body.append(
        Object.assign(document.createElement('script'), { text: 'document.title = "ran"' }),
      );
      new Image().src = address;
      await fetch(address, { mode: 'no-cors' }).catch(() => {});
      await new Promise((resolve) => setTimeout(resolve, 1000));
      return [...seen].sort();
    }, url);
    expect(violated).toEqual(['connect-src', 'img-src', 'script-src', 'script-src-elem']);
    expect(await page.title()).not.toBe('ran');
    expect(connections()).toBe(0);
    errors.length = 0;
  });

  test('markup in names, messages and source code stays text', async () => {
    const markup = '<b id="markup">bold</b>';
    const { scenario } = userProject({
      'drive.yaml': DRIVE_SCENARIO.replace('My drive', `'${markup}'`),
      'build/main.c': `${markup}\n`.repeat(40),
    });
    const { page, title, typeAfter, showTab, runEnded } = await userOf({ route, scenario });
    await runEnded();
    expect(await title.innerText()).toBe(markup);
    await typeAfter('motor:', '<b id=markup>');
    await expect.poll(() => page.getByLabel('Problems').innerText()).toContain('<b id=markup>');
    expect(await page.locator('#markup').count()).toBe(0);
    await showTab('Debugger');
    await page.getByLabel('Function').selectOption({ label: 'main' });
    await expect.poll(() => page.getByLabel('Source code').innerText()).toContain(markup);
    expect(await page.locator('#markup').count()).toBe(0);
  });
});

describe('the desktop window', () => {
  test('is isolated and sandboxed, and reads no file that the user did not choose', async () => {
    const { scenario, unnamed } = userProject();
    const { page, electron } = await userOf({ route: 'electron', scenario });
    const preferences = await inMain(electron!, ({ webContents }) =>
      webContents.getAllWebContents()[0].getLastWebPreferences(),
    );
    expect(preferences).toMatchObject({
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      webSecurity: true,
    });
    expect(await page.evaluate('[typeof require, typeof process]')).toEqual(['undefined', 'undefined']);

    const reply = await page.evaluate(async (path) => {
      for (const madeUp of [{ path }, Object.defineProperty(new File([], path), 'path', { value: path })]) {
        await (async () => dyno08Desktop.dropped([madeUp]))().catch(() => {});
      }
      return dyno08Desktop.call('read', [path]);
    }, unnamed);
    expect(reply).toHaveProperty('failure.reason', expect.stringContaining('only files that you chose'));
  });

  test('refuses navigation and new windows, and its session refuses the network', async () => {
    const { url, connections } = await decoy();
    const { page, electron } = await userOf({ route: 'electron' });
    const before = page.url();
    expect(await page.evaluate((address) => open(address) === null, url)).toBe(true);
    await page.evaluate((address) => void (location.href = address), url);
    const fetched = await inMain(
      electron!,
      ({ webContents }, address) =>
        webContents
          .getAllWebContents()[0]
          .session.fetch(address)
          .then(() => 'answered', String),
      url,
    );
    expect(fetched).toContain('ERR_BLOCKED_BY_CLIENT');
    const pages = await inMain(electron!, ({ webContents }) =>
      webContents.getAllWebContents().map((each) => each.getURL()),
    );
    expect(pages).toEqual([before]);
    expect(connections()).toBe(0);
  });
});
