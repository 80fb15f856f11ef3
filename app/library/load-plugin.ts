import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../sim-core/base/input-error.ts';
import type { Plugin } from '../../sim-core/engine/plugin.ts';

const PARTS = ['loads', 'controllers'];

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

function isPlugin(value: unknown): value is Plugin {
  if (!isObject(value)) return false;
  const parts = Object.entries(value);
  const holdsFunctions = (part: unknown): boolean =>
    isObject(part) && Object.values(part).every((each) => typeof each === 'function');
  return parts.length > 0 && parts.every(([key, part]) => PARTS.includes(key) && holdsFunctions(part));
}

async function loadPlugin(file: string): Promise<Plugin> {
  if (!existsSync(file)) throw new InputError('There is no such plugin file.', { file });
  const loaded: { default?: unknown } = await import(pathToFileURL(resolve(file)).href).catch(
    (error: unknown) => {
      const hint = /\.[cm]?ts$/i.test(file) ? ' Compile TypeScript to JavaScript first.' : '';
      throw new InputError(
        `This plugin did not load: ${error instanceof Error ? error.message : String(error)}.${hint}`,
        { file },
      );
    },
  );
  if (isPlugin(loaded.default)) return loaded.default;
  throw new InputError(
    "A plugin's default export is an object with `loads` or `controllers`, each holding functions.",
    { file },
  );
}

/** Runs the code in these files. Only `--plugin` leads here: a scenario never does. */
export function loadPlugins(files: readonly string[]): Promise<Plugin[]> {
  return Promise.all(files.map(loadPlugin));
}
