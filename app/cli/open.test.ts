import { once } from 'node:events';
import { chmodSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { parse, stringify } from 'devalue';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { requestIn } from '../electron/arguments.ts';
import { WINDOW_OPEN } from '../host/calls.ts';
import { packageRoot } from '../node/package-root.ts';
import { dyno08, scratchFolder, startDyno08 } from '../testing/cli.ts';
import { runElectron } from './open-electron.ts';

// Every Electron, mirror and proxy here is a stand-in, so nothing is ever downloaded.

async function serving(args: string[], env: NodeJS.ProcessEnv) {
  const home = scratchFolder();
  const { child, ended } = startDyno08(['open', ...args], {
    env: { XDG_CONFIG_HOME: home, FORCE_COLOR: undefined, ...env },
  });
  const messages = text(child.stderr);
  const url = new URL(String(await once(child.stdout, 'data')).trim());
  const reply = await fetch(`${url}call/start`, {
    method: 'POST',
    body: stringify([]),
    headers: { origin: url.origin },
  });
  const { value: startup } = parse(await reply.text());
  child.kill('SIGINT');
  return { startup, messages: await messages, ...(await ended) };
}

describe.runIf(process.platform === 'linux')('dyno08 open', () => {
  test('--browser prints the address, passes on the scenario and --set, and ends on Ctrl-C', async () => {
    const { startup, messages, status } = await serving(
      ['speed-step', '--browser', '--set', 'supply.voltage=18 V'],
      {},
    );
    expect(startup.open).toEqual({
      path: expect.stringMatching(/\/speed-step\.yaml$/),
      set: { 'supply.voltage': '18 V' },
    });
    expect({ messages, status }).toEqual({ messages: '', status: 0 });
  });

  test('without a window it says why in one line, and serves the page', async () => {
    const env = { DISPLAY: '', WAYLAND_DISPLAY: '', ELECTRON_OVERRIDE_DIST_PATH: scratchFolder() };
    expect((await serving([], env)).messages).toBe(
      'dyno08: there is no display for a window, so the workbench is served for a browser.\n',
    );
    expect((await serving([], { ...env, DISPLAY: 'unused' })).messages).toMatch(
      /^dyno08: ELECTRON_OVERRIDE.* browser\.\n$/,
    );
  });

  test('a plugin that the workbench cannot load is bad input, and nothing is served', () => {
    const cwd = scratchFolder({ 'mine.mjs': "import 'node:fs';" });
    expect(dyno08(['open', '--browser', '--plugin', 'mine.mjs'], { cwd })).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/mine\.mjs:1:9: .*cannot import "node:fs"/),
    });
    expect(dyno08(['open', '--plugin', 'none.mjs'], { cwd }).stderr).toContain('no such plugin file');
  });

  test('a missing file, or --set without a scenario, is bad input', () => {
    expect(dyno08(['open', 'speed-stap', '--browser'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('speed-step'),
    });
    expect(dyno08(['open', './none.yaml', '--browser']).status).toBe(2);
    expect(dyno08(['open', '--browser', '--set', 'a=1']).status).toBe(2);
  });
});

describe.runIf(process.platform === 'linux')('finding and starting Electron', () => {
  beforeEach(() => {
    vi.stubEnv('DISPLAY', 'unused');
    for (const name of Object.keys(process.env))
      if (/proxy$|electron_/i.test(name)) vi.stubEnv(name, undefined);
  });
  afterEach(() => void vi.unstubAllEnvs());

  const withInstaller = (script: string) =>
    scratchFolder({ 'node_modules/electron/package.json': '{}', 'node_modules/electron/install.js': script });

  function withProgram(script: string): string {
    const folder = scratchFolder({ electron: `#!/bin/sh\n${script}\n` });
    chmodSync(join(folder, 'electron'), 0o755);
    vi.stubEnv('ELECTRON_OVERRIDE_DIST_PATH', folder);
    return folder;
  }

  test('a failed download is told by its cause, without a stack trace', async () => {
    const root = withInstaller("console.error(new TypeError('fetch failed').stack); process.exit(1);");
    await expect(runElectron(root, undefined)).rejects.toThrow(
      /^Electron's download failed \(TypeError: fetch failed\)$/,
    );
  });

  test('a download that gets no answer is given up', async () => {
    await expect(runElectron(withInstaller('setTimeout(() => {}, 60_000);'), undefined)).rejects.toThrow(
      /\(no answer\)/,
    );
  });

  /** A server on loopback that notes each request, and refuses it. */
  async function refusing() {
    const asked: string[] = [];
    const server = createServer((request, response) => {
      asked.push(request.url!);
      response.writeHead(404).end();
    }).on('connect', (request, socket) => {
      asked.push(request.url!);
      socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    return { asked, address: `127.0.0.1:${(server.address() as AddressInfo).port}` };
  }

  test.each([
    [{ HTTPS_PROXY: 'http://PROXY' }, 'https', true],
    [{ https_proxy: 'PROXY' }, 'https', true],
    [{ HTTP_PROXY: 'http://PROXY' }, 'http', true],
    [{ npm_config_https_proxy: 'http://PROXY' }, 'https', true],
    [{ HTTP_PROXY: 'http://PROXY', NO_PROXY: '127.0.0.1' }, 'http', false],
    [{}, 'http', false],
  ])("Electron's own installer follows %j to an %s mirror", async (settings, scheme, proxied) => {
    const own = (name: string) => [
      `node_modules/electron/${name}`,
      readFileSync(join(packageRoot, 'node_modules/electron', name)),
    ];
    const root = scratchFolder(Object.fromEntries(['install.js', 'package.json', 'checksums.json'].map(own)));
    symlinkSync(join(packageRoot, 'node_modules/@electron'), join(root, 'node_modules/@electron'));
    const [proxy, mirror] = [await refusing(), await refusing()];
    vi.stubEnv('ELECTRON_MIRROR', `${scheme}://${mirror.address}/`).stubEnv('electron_config_cache', root);
    for (const [name, value] of Object.entries<string>(settings))
      vi.stubEnv(name, value.replace('PROXY', proxy.address));
    await expect(runElectron(root, undefined)).rejects.toThrow(proxied ? /a proxy is set/ : /404/);
    expect([proxy.asked, mirror.asked]).toEqual(
      proxied ? [[expect.stringContaining(mirror.address)], []] : [[], [expect.stringMatching(/\.zip$/)]],
    );
  });

  test("a complaint about the sandbox keeps its remedy, however long the helper's path", async () => {
    const remedy = `${'/a long path'.repeat(20)}/chrome-sandbox is owned by root and has mode 4755`;
    const root = withProgram(
      `echo '[1:FATAL:setuid_sandbox_host.cc(158)] Make sure that ${remedy}.' >&2; exit 1`,
    );
    await expect(runElectron(root, undefined)).rejects.toThrow(`${remedy}; ELECTRON_DISABLE_SANDBOX=1`);
  });

  test('a program that ends before its window shows is told by its last words', async () => {
    const root = withProgram(
      "echo '[1:ERROR:bus.cc(1)] noise\n[1:FATAL:main.cc(2)] No screen here.' >&2; exit 1",
    );
    await expect(runElectron(root, undefined)).rejects.toThrow(/^Electron did not start \(No screen here\)$/);
  });

  test('the request reaches the window unchanged, with the sandbox on, and a later crash is no reason to serve', async () => {
    const root = withProgram(`printf '%s\\n' "$@" >"$1/args"; echo '${WINDOW_OPEN}'; exit 1`);
    const request = { path: '/my drives/é.yaml', set: { 'load.torque': '20 mN*m', name: '"a": $b' } };
    vi.spyOn(console, 'error').mockImplementation(() => {});
    expect(await runElectron(root, request)).toBe(3);
    const [, ...args] = readFileSync(join(root, 'args'), 'utf8').trimEnd().split('\n');
    expect(requestIn(args)).toEqual(request);
    expect(args).not.toContain('--no-sandbox');
  });
});
