import { realpath } from 'node:fs/promises';
import { isBuiltin } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { ImportSpecifier } from 'es-module-lexer';
import { InputError, type Place } from '../../sim-core/base/input-error.ts';
import { nodeFiles } from '../node/files.ts';
import type { ListedPlugin } from '../worker/plugins.ts';

// The host reads plugins and never runs them. It serves them as the page's own scripts, so the content policy
// needs no exception, and only the workers import them.

/** JavaScript by the name under which it is served. */
export type PluginModules = ReadonlyMap<string, string>;

const MOST_MODULES = 1000;
const BUNDLE = 'Make one ES module of the plugin first: esbuild FILE --bundle --format=esm --external:dyno08';

function placeIn(file: string, source: string, offset: number): Place {
  const lines = source.slice(0, offset).split('\n');
  return { file, line: lines.length, column: lines[lines.length - 1].length + 1 };
}

/** Why the workbench cannot follow an import, if it cannot. */
function refusal(specifier: string): string | undefined {
  if (isBuiltin(specifier))
    return `In the workbench a plugin runs without Node, so it cannot import "${specifier}". "dyno08 run" can load it.`;
  if (/^\.\.?\/.*\.m?js$/i.test(specifier)) return undefined;
  return `In the workbench a plugin can import "dyno08", and .js or .mjs files by relative path; not "${specifier}". ${BUNDLE}`;
}

class Linker {
  readonly modules = new Map<string, string>();
  private readonly linked = new Map<string, ListedPlugin>();

  /** Adds a file and all that it imports, each once. `missing` is thrown if there is no such file. */
  async link(file: string, missing: InputError): Promise<ListedPlugin> {
    // As in Node, imports count from where a link leads.
    const path = await realpath(file).catch(() => Promise.reject(missing));
    const known = this.linked.get(path);
    if (known) return known;
    if (this.linked.size === MOST_MODULES)
      throw new InputError(`Plugins may have ${MOST_MODULES} files in all. ${BUNDLE}`, { file });
    const name = `plugin-${this.linked.size}.js`;
    const source = Buffer.from(await nodeFiles.read(file)).toString();
    const module = { file, url: `./${name}`, source };
    this.linked.set(path, module);

    let code = source;
    for (const { n: specifier, s: start, e: end, d } of (await importsOf(file, source)).toReversed()) {
      if (specifier === undefined) continue;
      const dynamic = d >= 0;
      const url = await this.follow(specifier, path, placeIn(file, source, start)).catch((error: unknown) => {
        // Code for both Node and browsers holds dynamic imports that it never reaches here.
        if (!dynamic || !(error instanceof InputError)) throw error;
      });
      if (url) code = code.slice(0, start) + (dynamic ? JSON.stringify(url) : url) + code.slice(end);
    }
    this.modules.set(name, code);
    return module;
  }

  private async follow(specifier: string, from: string, place: Place): Promise<string> {
    if (specifier === 'dyno08') return './plugins.js';
    const reason = refusal(specifier);
    if (reason) throw new InputError(reason, place);
    const file = fileURLToPath(new URL(specifier, pathToFileURL(from)));
    return (await this.link(file, new InputError(`There is no file "${specifier}".`, place))).url;
  }
}

async function importsOf(file: string, source: string): Promise<readonly ImportSpecifier[]> {
  const { init, parse } = await import('es-module-lexer');
  await init;
  let lexed;
  try {
    lexed = parse(source);
  } catch (error) {
    const offset = (error as { idx?: number }).idx ?? 0;
    throw new InputError('This is not valid JavaScript.', placeIn(file, source, offset));
  }
  const [imports, , , isModule] = lexed;
  if (/\.[cm]?ts$/i.test(file) || (!isModule && /\bexports\b/.test(source)))
    throw new InputError(`The workbench loads neither TypeScript nor CommonJS. ${BUNDLE}`, { file });
  return imports;
}

/** Reads the plugins once, with the files that they import. Only `--plugin` leads here: a scenario never does. */
export async function readPlugins(files: readonly string[]): Promise<PluginModules> {
  const linker = new Linker();
  const list: ListedPlugin[] = [];
  for (const file of files)
    list.push(await linker.link(file, new InputError('There is no such plugin file.', { file })));
  return linker.modules.set('plugin-list.js', `export default ${JSON.stringify(list)};`);
}
