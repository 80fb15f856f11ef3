import { app, dialog, protocol, session, type Session, type WebContents } from 'electron';
import { headersFor, pageFile } from '../host/page-files.ts';
import type { PluginModules } from '../host/plugin-modules.ts';

const SCHEME = 'dyno08';
export const PAGE_URL = `${SCHEME}://workbench/`;

/** Call before Electron is ready. A scheme of its own gives the page an origin that no file shares. */
export function declareScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

/** An AppImage's launcher adds --no-sandbox by itself where user namespaces are refused, so the user is asked. */
export async function mayStart(): Promise<boolean> {
  const { APPIMAGE, ELECTRON_DISABLE_SANDBOX } = process.env;
  if (!APPIMAGE || ELECTRON_DISABLE_SANDBOX || !app.commandLine.hasSwitch('no-sandbox')) return true;
  const { response } = await dialog.showMessageBox({
    type: 'warning',
    title: 'Dyno08',
    message: 'Start without the sandbox?',
    detail:
      "This AppImage was started without Chromium's sandbox, as happens where the system refuses user namespaces. " +
      'To have the sandbox, use the tar.gz package, with its chrome-sandbox owned by root and of mode 4755. ' +
      'ELECTRON_DISABLE_SANDBOX=1 skips this question.',
    buttons: ['Quit', 'Start without it'],
    defaultId: 0,
    cancelId: 0,
  });
  return response === 1;
}

/** A session that serves the built page, reaches nothing else, and keeps nothing on disk. */
export function confinedSession(pageFolder: string, plugins: PluginModules): Session {
  const confined = session.fromPartition('workbench');
  confined.protocol.handle(SCHEME, async ({ url }) => {
    const file =
      url.startsWith(PAGE_URL) && (await pageFile(pageFolder, plugins, new URL(url).pathname.slice(1)));
    if (!file) return new Response('Not found.', { status: 404 });
    return new Response(file.bytes, { headers: headersFor(file.type) });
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
