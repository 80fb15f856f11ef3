import type { OpenRequest } from '../host/calls.ts';

// A colon after a letter in an argument makes Electron on Windows take it for a URL and refuse what follows.
const SET = '--set-values=';
const PLUGIN = '--plugin-file=';

/** The arguments that make the desktop shell open `request`. */
export function argumentsFor(request: OpenRequest | undefined, plugins: readonly string[] = []): string[] {
  const opening = request ? [SET + encodeURIComponent(JSON.stringify(request.set)), request.path] : [];
  return [...plugins.map((file) => PLUGIN + encodeURIComponent(file)), ...opening];
}

export function pluginsIn(args: readonly string[]): string[] {
  return args
    .filter((arg) => arg.startsWith(PLUGIN))
    .map((arg) => decodeURIComponent(arg.slice(PLUGIN.length)));
}

/** `args` follow the program. A file manager gives just a path; Chromium's own switches are passed over. */
export function requestIn(args: readonly string[]): OpenRequest | undefined {
  const path = args.find((arg) => !arg.startsWith('-'));
  const set = args.find((arg) => arg.startsWith(SET))?.slice(SET.length) ?? '{}';
  return path ? { path, set: JSON.parse(decodeURIComponent(set)) as OpenRequest['set'] } : undefined;
}
