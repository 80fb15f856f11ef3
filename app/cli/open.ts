import { spawn } from 'node:child_process';
import { join, resolve } from 'node:path';
import { InputError } from '../../sim-core/base/input-error.ts';
import type { OpenRequest } from '../host/calls.ts';
import { readPlugins } from '../host/plugin-modules.ts';
import { nodeFiles, resolveScenario } from '../node/files.ts';
import { packageRoot } from '../node/package-root.ts';
import { EXIT } from './terminal.ts';
import { hasDisplay, NoWindow, runElectron } from './open-electron.ts';

const OPENERS: Record<string, string[] | undefined> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

function showInBrowser(url: string): void {
  const [program, ...args] = OPENERS[process.platform] ?? ['xdg-open'];
  // The address has been printed, so a failure here costs only a click.
  spawn(program, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}

async function serve(request: OpenRequest | undefined, plugins: readonly string[]): Promise<number> {
  const { serveWorkbench } = await import('../host/server.ts');
  const { UserStore } = await import('../host/user-store.ts');
  const server = await serveWorkbench(join(packageRoot, 'dist/workbench'), new UserStore(), request, plugins);
  const stopped = new Promise((stop) => process.once('SIGINT', stop).once('SIGTERM', stop));
  console.log(server.url);
  if (process.stdout.isTTY) {
    console.error('Open this address in a browser. Ctrl-C stops the server.');
    if (hasDisplay()) showInBrowser(server.url);
  }
  await stopped;
  await server.close();
  return EXIT.passed;
}

/** Resolves with the exit status when the window closes, or the server is stopped. */
export async function open(
  scenario: string | undefined,
  options: { browser?: boolean; set?: OpenRequest['set']; plugin?: string[] },
): Promise<number> {
  if (options.set && !scenario)
    throw new InputError('Name the scenario that it is to change.', { file: '--set' });
  const request = scenario ? { path: resolve(resolveScenario(scenario)), set: options.set ?? {} } : undefined;
  // A mistake inside the file is shown in the editor, where it can be mended. A missing file is not.
  if (request) await nodeFiles.read(request.path);
  const plugins = options.plugin ?? [];
  // A plugin that the workbench cannot load is refused before any window opens.
  await readPlugins(plugins);
  if (options.browser) return serve(request, plugins);
  try {
    return await runElectron(packageRoot, request, plugins);
  } catch (error) {
    if (!(error instanceof NoWindow)) throw error;
    console.error(`dyno08: ${error.message}, so the workbench is served for a browser.`);
    return serve(request, plugins);
  }
}
