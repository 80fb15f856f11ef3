import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { parse, stringify } from 'devalue';
import { LIMITS } from '../../sim-core/base/text/limits.ts';
import type { OpenRequest } from './calls.ts';
import { dispatch, type BrowserCalls } from './dispatch.ts';
import { FileService } from './file-service.ts';
import { headersFor, pageFile } from './page-files.ts';
import { readPlugins } from './plugin-modules.ts';
import type { UserStore } from './user-store.ts';

export interface WorkbenchServer {
  /** Holds the token: whoever knows it can use the workbench. */
  url: string;
  close(): Promise<void>;
}

interface Answer {
  status: number;
  body: string | Uint8Array;
  type?: string;
}

/** The largest input file in base64, with room for its companions. */
const LARGEST_CALL = 2 * LIMITS.fileBytes;

function sameSecret(given: string, secret: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/** The Host check stops a site whose name resolves to loopback; the Origin check stops any other page. */
function comesFromOurPage({ method, headers: { host, origin }, socket }: IncomingMessage): boolean {
  if (host !== `127.0.0.1:${socket.localPort}` && host !== `localhost:${socket.localPort}`) return false;
  return origin === undefined ? method === 'GET' : origin === `http://${host}`;
}

/** Serves the page that was built into `pageFolder` on a free loopback port. */
export async function serveWorkbench(
  pageFolder: string,
  store: UserStore,
  open?: OpenRequest,
  pluginFiles: readonly string[] = [],
): Promise<WorkbenchServer> {
  const plugins = await readPlugins(pluginFiles);
  const token = randomBytes(24).toString('base64url');
  const files = new FileService(store, open);
  const browser: BrowserCalls = {
    importFiles: async (picked) => (await files.copies.keep(picked)).map((path) => files.choose(path)),
  };

  async function answer(request: IncomingMessage): Promise<Answer> {
    const [, given = '', route] = /^\/([^/]*)\/([^?]*)/.exec(request.url ?? '') ?? [];
    if (!comesFromOurPage(request) || !sameSecret(given, token)) {
      return { status: 403, body: 'Use the address that `dyno08 open` printed. It changes at each start.' };
    }
    if (request.method === 'POST' && route.startsWith('call/')) {
      if (!(Number(request.headers['content-length']) <= LARGEST_CALL)) {
        return { status: 413, body: 'These files are too large to hand over.' };
      }
      const reply = await dispatch([files, browser], route.slice('call/'.length), parse(await text(request)));
      return { status: 200, body: stringify(reply), type: 'application/json' };
    }
    const file = request.method === 'GET' ? await pageFile(pageFolder, plugins, route) : undefined;
    return file ? { status: 200, body: file.bytes, type: file.type } : { status: 404, body: 'Not found.' };
  }

  const server = createServer(async (request, response) => {
    const { status, body, type } = await answer(request).catch((): Answer => ({
      status: 400,
      body: 'This request cannot be read.',
    }));
    response.writeHead(status, headersFor(type ?? 'text/plain; charset=utf-8'));
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { address, port } = server.address() as AddressInfo;
  return {
    url: `http://${address}:${port}/${token}/`,
    async close() {
      server.close();
      server.closeAllConnections();
      await files.settled();
    },
  };
}
