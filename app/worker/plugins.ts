import { pluginIn, type Plugin } from '../../sim-core/engine/plugin.ts';

// In the workbench, a plugin's import of "dyno08" leads to this module.
export { InputError } from '../../sim-core/base/input-error.ts';
export { FLOATING } from '../../sim-core/mcu/controller.ts';
export { functionController } from '../../sim-core/mcu/controllers/function-controller.ts';

/** An entry of the list that `plugin-list.js` exports. */
export interface ListedPlugin {
  file: string;
  url: string;
  /** As it lies on disk. */
  source: string;
}

/** The host makes it from the command line. */
const LIST = './plugin-list.js';
const LIMITS =
  ' In the workbench a plugin has neither Node nor a network, and "dyno08" gives it only FLOATING, functionController and InputError.';

export async function listPlugins(): Promise<ListedPlugin[]> {
  return ((await import(LIST)) as { default: ListedPlugin[] }).default;
}

/** Runs the code of the files that `--plugin` named, once in each worker. */
export async function loadPlugins(): Promise<Plugin[]> {
  const listed = await listPlugins();
  return Promise.all(listed.map(({ file, url }) => pluginIn(import(url), file, LIMITS)));
}
