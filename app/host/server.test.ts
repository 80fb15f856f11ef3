import { request, type IncomingHttpHeaders } from 'node:http';
import { text } from 'node:stream/consumers';
import { parse, stringify } from 'devalue';
import { expect, onTestFinished, test } from 'vitest';
import { userProject } from '../testing/project.ts';
import { serveWorkbench } from './server.ts';
import { UserStore } from './user-store.ts';

interface Answer {
  status?: number;
  headers: IncomingHttpHeaders;
  body: string;
}

async function served() {
  const project = userProject({ 'page/index.html': 'the page', 'outside.js': 'beside the page' });
  const open = { path: project.scenario, set: {} };
  const server = await serveWorkbench(`${project.folder}/page`, new UserStore(project.home), open);
  onTestFinished(server.close);
  const url = new URL(server.url);
  // Every request goes to this server's own socket. Only what it claims in its headers varies.
  const send = (path: string, headers: Record<string, string> = {}, body?: string) =>
    new Promise<Answer>((resolve, reject) => {
      const method = body === undefined ? 'GET' : 'POST';
      request({ host: url.hostname, port: url.port, path, method, headers, agent: false }, async (response) =>
        resolve({ status: response.statusCode, headers: response.headers, body: await text(response) }),
      )
        .on('error', reject)
        .end(body);
    });
  const call = async (name: string, args: unknown) =>
    parse((await send(`${url.pathname}call/${name}`, { origin: url.origin }, stringify(args))).body);
  return { ...project, url, base: url.pathname, send, call };
}

test('it listens on 127.0.0.1, with a long token that is new at each start', async () => {
  const [first, second] = [await served(), await served()];
  expect(first.url.hostname).toBe('127.0.0.1');
  expect(first.base).toMatch(/^\/[\w-]{32}\/$/);
  expect((await first.send(first.base)).body).toBe('the page');
  for (const path of ['/', '//', '/index.html', second.base, `${first.base.slice(0, -2)}/`]) {
    expect((await first.send(path)).status).toBe(403);
    expect((await first.send(`${path}call/start`, { origin: first.url.origin }, '[]')).status).toBe(403);
  }
});

test('another Host is refused, even with the token', async () => {
  const { url, base, send } = await served();
  for (const host of [`rebound.invalid:${url.port}`, '127.0.0.1', `127.0.0.1.invalid:${url.port}`]) {
    expect((await send(base, { host })).status).toBe(403);
    expect((await send(`${base}call/start`, { host, origin: `http://${host}` }, '[]')).status).toBe(403);
  }
  expect((await send(base, { host: `localhost:${url.port}` })).status).toBe(200);
});

test('a call needs the Origin of the page itself', async () => {
  const { url, base, send } = await served();
  for (const origin of ['http://other.invalid', 'null', 'http://127.0.0.1', `${url.origin}0`]) {
    expect((await send(`${base}call/start`, { origin }, '[]')).status).toBe(403);
    expect((await send(base, { origin })).status).toBe(403);
  }
  expect((await send(`${base}call/start`, {}, '[]')).status).toBe(403);
  expect((await send(`${base}call/start`)).status).toBe(404);
  expect((await send(`${base}call/start`, { origin: url.origin }, stringify([]))).status).toBe(200);
});

test("a worker's script, and so a plugin, may connect to nothing", async () => {
  const { base, send } = await served();
  const policyOf = async (name: string) => (await send(base + name)).headers['content-security-policy'];
  expect(await policyOf('')).toContain("connect-src 'self'");
  expect(await send(`${base}plugin-list.js`)).toMatchObject({ status: 200, body: 'export default [];' });
  expect(await policyOf('plugin-list.js')).toMatch(/^default-src 'none';(?!.*connect-src)/);
});

test('only the files of the page are served, under a policy that allows no eval and no other host', async () => {
  const { base, send } = await served();
  for (const path of ['../outside.js', '..%2Foutside.js', '..\\outside.js', '%2e%2e/outside.js']) {
    expect((await send(base + path)).status).toBe(404);
  }
  const policy = (await send(base)).headers['content-security-policy'];
  expect(policy).toMatch(/default-src 'none'; script-src 'self' 'wasm-unsafe-eval';/);
  expect(policy).not.toMatch(/'unsafe-eval'|https?:|\*/);
});

test('a call reads the chosen file and no other', async () => {
  const { call, scenario, unnamed } = await served();
  expect(await call('open', [scenario])).toHaveProperty('value.origin', 'file');
  expect(await call('read', [unnamed])).toHaveProperty('failure.place.file', unnamed);
  for (const name of ['choose', 'export', 'chooseFile', 'constructor']) {
    expect(await call(name, [unnamed])).toHaveProperty(
      'failure.reason',
      `this host has no call named ${name}`,
    );
  }
});

test('bad requests are answered, and the server goes on', async () => {
  const { url, base, send, call } = await served();
  const headers = { origin: url.origin };
  expect((await send(`${base}call/start`, headers, '[{')).status).toBe(400);
  expect((await send(`${base}call/start`, { ...headers, 'content-length': '999999999' }, '')).status).toBe(
    413,
  );
  expect(await call('read', [7])).toHaveProperty('failure.reason', 'wrong arguments for read');
  expect(await call('recentFiles', [])).toEqual({ value: [] });
});
