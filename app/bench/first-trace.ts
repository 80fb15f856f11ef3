import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { appRoot } from '../testing/build.ts';
import { openDisplay } from '../testing/display.ts';
import { homeEnv } from '../testing/workbench.ts';

/** A debugger slows the start by a quarter, so it is attached only after this long. */
const UNDISTURBED_MS = 4000;

/** Seconds from launching Electron, with an empty home folder, until the scope has painted a trace. */
export async function firstTrace(example: string): Promise<number> {
  const [root, display] = [await appRoot(), await openDisplay()];
  const home = await mkdtemp(join(tmpdir(), 'dyno08-home-'));
  const electron = createRequire(import.meta.url)('electron') as string;
  const args = [
    '--no-sandbox',
    '--remote-debugging-port=0',
    root,
    join(root, 'scenarios', `${example}.yaml`),
  ];
  const launched = Date.now();
  const child = spawn(electron, args, { env: { ...process.env, ...display.env, ...homeEnv(home) } });
  const exited = once(child, 'exit');
  let log = '';
  child.stderr.on('data', (chunk) => (log += String(chunk)));
  try {
    await sleep(UNDISTURBED_MS);
    const address = /ws:\S+/.exec(log)?.[0];
    if (!address) throw new Error(`Electron did not start:\n${log}`);
    const browser = await chromium.connectOverCDP(address, { noDefaults: true });
    const [page] = browser.contexts().flatMap((context) => context.pages());
    const painted = await page.waitForFunction(
      () => performance.timeOrigin + performance.getEntriesByName('first trace')[0]?.startTime,
    );
    return ((await painted.jsonValue()) - launched) / 1000;
  } finally {
    child.kill('SIGKILL');
    await exited;
    display.close();
    await rm(home, { recursive: true, force: true, maxRetries: 5 });
  }
}
