import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../sim-core/base/input-error.ts';
import { pluginIn, type Plugin } from '../../sim-core/engine/plugin.ts';

async function loadPlugin(file: string): Promise<Plugin> {
  if (!existsSync(file)) throw new InputError('There is no such plugin file.', { file });
  const hint = /\.[cm]?ts$/i.test(file) ? ' Compile TypeScript to JavaScript first.' : '';
  return pluginIn(import(pathToFileURL(resolve(file)).href), file, hint);
}

/** Runs the code in these files. Only `--plugin` leads here: a scenario never does. */
export function loadPlugins(files: readonly string[]): Promise<Plugin[]> {
  return Promise.all(files.map(loadPlugin));
}
