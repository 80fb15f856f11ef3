import { protocol, session, type Session, type WebContents } from 'electron';
import { PAGE_HEADERS, pageFile } from '../host/page-files.ts';

const SCHEME = 'dyno08';
export const PAGE_URL = `${SCHEME}://workbench/`;

/** Call before Electron is ready. A scheme of its own gives the page an origin that no file shares. */
export function declareScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

/** A session that serves the built page, reaches nothing else, and keeps nothing on disk. */
export function confinedSession(pageFolder: string): Session {
  const confined = session.fromPartition('workbench');
  confined.protocol.handle(SCHEME, async ({ url }) => {
    const file = url.startsWith(PAGE_URL) && (await pageFile(pageFolder, new URL(url).pathname.slice(1)));
    if (!file) return new Response('Not found.', { status: 404 });
    return new Response(file.bytes, { headers: { ...PAGE_HEADERS, 'Content-Type': file.type } });
  });
  confined.webRequest.onBeforeRequest(({ url }, decide) =>
    decide({ cancel: !url.startsWith(PAGE_URL) && !/^(blob|data):/.test(url) }),
  );
  confined.setPermissionRequestHandler((_contents, _permission, decide) => decide(false));
  confined.setPermissionCheckHandler(() => false);
  confined.on('will-download', (event) => event.preventDefault());
  // The spelling checker would fetch its dictionaries.
  for (const each of [confined, session.defaultSession]) {
    each.setSpellCheckerLanguages([]);
    each.setSpellCheckerEnabled(false);
  }
  return confined;
}

export function confine(contents: WebContents): void {
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.on('will-navigate', (event) => event.preventDefault());
  contents.on('will-attach-webview', (event) => event.preventDefault());
}
