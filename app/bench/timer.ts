import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Library from '../library/index.ts';
import { packageRoot } from '../node/package-root.ts';

/** As it ships, bundled. */
export const builtLibrary = (): Promise<typeof Library> =>
  import(pathToFileURL(join(packageRoot, 'dist/node/library.js')).href);

interface Timed {
  /** Times real time. */
  rate: number;
  result: Library.RunResult;
}

/** What it gives runs the example once, with recording on and the verdict checked. */
export async function timer(
  example: string,
  options: Library.LoadOptions = {},
): Promise<() => Promise<Timed>> {
  const { loadScenario, startRun } = await builtLibrary();
  const scenario = await loadScenario(example, options);
  return async () => {
    const start = performance.now();
    const run = await startRun(scenario);
    run.samples$.subscribe();
    const result = await run.result;
    const seconds = (performance.now() - start) / 1000;
    if (!result.passed) throw new Error(`${example} fails its expectations`);
    return { rate: scenario.duration / seconds, result };
  };
}
