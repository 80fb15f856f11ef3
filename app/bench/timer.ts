import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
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

const TELL_MEMORY = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS));`;

export interface Ended {
  seconds: number;
  megabytes: number;
  stdout: string;
}

interface Launch {
  /** A command that starts the process. */
  launcher?: string[];
  /** Milliseconds. Standard output is read with this pause after each chunk, and not kept. */
  pause?: number;
  /** The exit status that is due. */
  status?: number;
}

/** A whole process of the command line. */
export async function dyno08(
  args: string[],
  { launcher = [], pause, status = 0 }: Launch = {},
): Promise<Ended> {
  const bin = join(packageRoot, 'app/bin/dyno08.js');
  const [program, ...command] = [...launcher, process.execPath, '--import', TELL_MEMORY, bin, ...args];
  const start = performance.now();
  const child = spawn(program, command);
  const [errors, closed] = [text(child.stderr), once(child, 'close')];
  let stdout = '';
  for await (const chunk of child.stdout.setEncoding('utf8')) {
    if (pause) await sleep(pause);
    else stdout += chunk;
  }
  if ((await closed)[0] !== status) throw new Error(`dyno08 ${args.join(' ')}\n${stdout}${await errors}`);
  const seconds = (performance.now() - start) / 1000;
  return { seconds, megabytes: Number(/peak (\d+)/.exec(await errors)?.[1]) / 1024, stdout };
}
