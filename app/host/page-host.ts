import { parse, stringify } from 'devalue';
import { InputError } from '../../sim-core/base/input-error.ts';
import { fromFailure } from '../worker/channel.ts';
import type { DesktopBridge, Reply } from './calls.ts';
import type { Calls } from './dispatch.ts';

/** Absent in a browser. */
const desktop = (globalThis as { dyno08Desktop?: DesktopBridge }).dyno08Desktop;

async function askServer(name: string, args: unknown[]): Promise<Reply> {
  const response = await fetch(`call/${name}`, { method: 'POST', body: stringify(args) }).catch(() => {
    throw new InputError('The workbench has lost its server: is `dyno08 open` still running?');
  });
  const text = await response.text();
  if (!response.ok) throw new InputError(text);
  return parse(text) as Reply;
}

async function call<Name extends keyof Calls>(
  name: Name,
  ...args: Parameters<Calls[Name]>
): Promise<Awaited<ReturnType<Calls[Name]>>> {
  const reply = await (desktop ? desktop.call(name, args) : askServer(name, args));
  if (!('failure' in reply)) return reply.value as never;
  throw fromFailure(reply.failure);
}

function download(name: string, bytes: Uint8Array): Promise<boolean> {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([bytes as BlobPart], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  // The browser gives no sign of having taken the bytes.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return Promise.resolve(true);
}

const startup = await call('start');
const preferences = new Map(Object.entries(startup.preferences));

/** The page's one way to files: Electron's preload, or the loopback server. It serves as a FileSource. */
export const host = {
  startup,
  desktop,
  call,
  library: startup.library,
  read: (path: string) => call('read', path),
  list: (folder: string) => call('list', folder),
  /** Asks the user where to save, and writes there. False if they declined. */
  exportFile: (name: string, bytes: Uint8Array) =>
    desktop ? call('exportFile', name, bytes) : download(name, bytes),
  /** What was remembered under this key, in this or an earlier start. Check its shape before use. */
  preference: (key: string) => preferences.get(key),
  /** `value` must survive JSON. */
  setPreference(key: string, value: unknown): void {
    preferences.set(key, value);
    // A layout that cannot be remembered is no reason to interrupt anyone.
    call('storePreference', key, value).catch((error: unknown) => console.warn(error));
  },
};
