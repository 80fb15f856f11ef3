import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import type { RunResult } from '../../sim-core/engine/run-result.ts';
import { packageRoot } from '../node/package-root.ts';
import { appRoot } from '../testing/build.ts';
import { openWorkbench } from '../testing/workbench.ts';
import { scopeOf } from '../workbench/testing/scope-driver.ts';
import { median, medianOf, secondsFor, type Figure } from './figure.ts';
import { firstTrace } from './first-trace.ts';

const CLI = process.env.DYNO08_CLI ?? join(packageRoot, 'dist/node/cli.js');
/** Electron fetches its binary at the first start, which is not the benchmark's business. */
const hasElectron = existsSync(
  process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(packageRoot, 'node_modules/electron/dist'),
);
const ROUTE = hasElectron ? 'electron' : 'chromium';
const EXAMPLE = 'load-step';
const LONG_WAIT_MS = 900_000;
const LANES = 'ah al bh bl ch cl hallA hallB hallC pin.FAULT1 pin.FAULT2'.split(' ');
/** What to add to the usual plots or take from them: for eight analog traces, and for the closed loop's four. */
const TO_EIGHT = [...LANES, 'vbus'];
const TO_FOUR = [...LANES, 'ibus', 'torque', 'fw.setpoint'];
/** From a dead time to the widest window that is simulated again, and on to one from the overview. */
const ZOOM_WIDTHS = [2e-6, 1e-3, 0.08, 5];

const lasting = (seconds: number): Record<string, string> => ({
  duration: `${seconds} s`,
  measure: '{}',
  expect: '[]',
});

async function inWorkbench<Result>(
  set: Record<string, string>,
  use: (page: Page) => Promise<Result>,
): Promise<Result> {
  const { page, errors, close } = await openWorkbench({ route: ROUTE, scenario: EXAMPLE, set });
  try {
    const result = await use(page);
    if (errors.length > 0) throw new Error(errors.join('\n'));
    return result;
  } finally {
    await close();
  }
}

/** A browser is already running when its user opens the address, so only Electron has a launch to time. */
async function launch(): Promise<Figure[]> {
  if (!hasElectron) return [];
  const value = await medianOf(9, () => firstTrace(EXAMPLE));
  return [{ name: 'From launch to the first trace', value, unit: 's' }];
}

/** Frames in which the screen got a newly drawn figure, and simulated seconds, each per second. */
async function updateRate(page: Page): Promise<{ rate: number; pace: number }> {
  const scope = scopeOf(page);
  const [simulated, start] = [await scope.time(), performance.now()];
  const rate = await page.evaluate(`new Promise((resolve) => {
    const figure = document.querySelector('.scope-figure');
    const start = performance.now();
    let [frames, shown] = [0, figure.layout.xaxis.range[1]];
    requestAnimationFrame(function look() {
      if (shown !== (shown = figure.layout.xaxis.range[1])) frames++;
      if (performance.now() < start + 3000) requestAnimationFrame(look);
      else resolve((1000 * frames) / (performance.now() - start));
    });
  })`);
  return {
    rate: Number(rate),
    pace: (1000 * ((await scope.time()) - simulated)) / (performance.now() - start),
  };
}

async function updates(page: Page): Promise<Figure> {
  const scope = scopeOf(page);
  await scope.state('running');
  await scope.toggle(...TO_EIGHT);
  await scope.press('Roll');
  await sleep(2000);
  const rounds = [await updateRate(page), await updateRate(page), await updateRate(page)];
  const detail = `at ${median(rounds.map(({ pace }) => pace)).toFixed(2)} × real time, in ${ROUTE}`;
  return {
    name: 'Plot updates, eight traces rolling',
    value: median(rounds.map(({ rate }) => rate)),
    unit: '/s',
    detail,
  };
}

/** Milliseconds from a click at this share of the time bar until that window is on screen in full. */
async function zoomTime(page: Page, share: number): Promise<number> {
  await page.evaluate(`void (window.zoomed = new Promise((resolve) => {
    const figure = document.querySelector('.scope-figure');
    const before = figure.layout.xaxis.range[0];
    addEventListener('pointerdown', ({ timeStamp }) => requestAnimationFrame(function look() {
      const drawn = figure.layout.xaxis.range[0] !== before && figure.ariaBusy === 'false';
      if (drawn) setTimeout(() => resolve(performance.now() - timeStamp));
      else requestAnimationFrame(look);
    }), { once: true, capture: true });
  }))`);
  const track = page.locator('.time-bar .track');
  const width = (await track.boundingBox())?.width ?? 0;
  await track.click({ position: { x: share * width, y: 4 } });
  return Number(await page.evaluate('window.zoomed'));
}

/** In a finished run of 60 s. The narrow windows also show a signal that was not plotted while it ran. */
async function zooms(page: Page): Promise<Figure> {
  const scope = scopeOf(page);
  const times: number[] = [];
  for (const width of ZOOM_WIDTHS) {
    if (width > 1) await scope.toggle('va');
    await scope.enter('Width of the window', `${width} s`);
    await scope.drawnAt(width);
    if (width === ZOOM_WIDTHS[0]) await scope.toggle('va');
    for (const share of [0.07, 0.93, 0.31, 0.77, 0.19, 0.62]) times.push(await zoomTime(page, share));
  }
  const detail = `median ${median(times).toFixed(0)} ms over ${times.length} windows of 2 µs to 5 s`;
  return { name: 'Slowest zoom in a 60 s run', value: Math.max(...times), unit: 'ms', detail };
}

/** The page does the looking, since Playwright's own waits look only twice a second. */
const untilFinished = (page: Page): Promise<unknown> =>
  page.evaluate(`new Promise((resolve, reject) => {
    setTimeout(reject, ${LONG_WAIT_MS}, new Error('the run did not end'));
    const look = () => (document.querySelector('.clock[data-state=finished]') ? resolve() : setTimeout(look, 20));
    look();
  })`);

/** Restarts the run flat out, and returns the seconds that it takes. */
async function flatOut(page: Page, meanwhile?: () => void): Promise<number> {
  const scope = scopeOf(page);
  await page.getByLabel('Pace').selectOption({ label: 'Flat out' });
  await scope.press('Restart');
  const start = performance.now();
  await scope.state('running');
  const timer = meanwhile && setInterval(meanwhile, 2000);
  await untilFinished(page).finally(() => clearInterval(timer));
  return (performance.now() - start) / 1000;
}

async function commandLine(seconds: number): Promise<{ seconds: number; speed: number }> {
  const settings = Object.entries(lasting(seconds)).flatMap(([path, value]) => ['--set', `${path}=${value}`]);
  let output = '';
  const taken = await secondsFor(() => {
    output = execFileSync(process.execPath, [CLI, 'run', EXAMPLE, '--json', ...settings], {
      encoding: 'utf8',
      stdio: 'pipe',
    });
  });
  return { seconds: taken, speed: (JSON.parse(output) as { runs: RunResult[] }).runs[0].finalSpeed };
}

async function againstCommandLine(page: Page, plotted: string): Promise<Figure> {
  const startUp = await medianOf(3, async () => (await commandLine(0.001)).seconds);
  const [ours, theirs]: number[][] = [[], []];
  let speed = NaN;
  for (let round = 0; round < 3; round++) {
    ours.push(await flatOut(page));
    await sleep(1000);
    const run = await commandLine(60);
    theirs.push(run.seconds - startUp);
    speed = run.speed;
  }
  const shown = parseFloat((await page.locator('.bridge text', { hasText: 'rpm' }).textContent()) ?? '');
  if (shown !== Math.round(speed))
    throw new Error(`the workbench ends at ${shown} rpm, the command line at ${speed}`);
  const [worker, line] = [60 / median(ours), 60 / median(theirs)];
  const detail = `${worker.toFixed(1)} against ${line.toFixed(1)} × real time`;
  return {
    name: `Worker against the command line, ${plotted}`,
    value: worker / line,
    unit: '×',
    detail,
  };
}

/** A file about a process, or nothing if that has just ended. */
function about(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

/** Megabytes in all of the app's processes, with the pages that they share counted once. Needs Linux. */
function megabytes(parent = String(process.pid)): number {
  return readdirSync(`/proc/${parent}/task`)
    .flatMap((thread) => about(`${parent}/task/${thread}/children`).split(' '))
    .filter((child) => child && /electron|chrom/.test(about(`${child}/comm`)))
    .map(
      (child) =>
        Number(/^Pss: +(\d+)/m.exec(about(`${child}/smaps_rollup`))?.[1] ?? 0) / 1024 + megabytes(child),
    )
    .reduce((sum, each) => sum + each, 0);
}

async function memory(page: Page): Promise<Figure> {
  const samples: number[] = [];
  await scopeOf(page).state('running');
  await flatOut(page, () => samples.push(megabytes()));
  const detail = `${samples[0].toFixed(0)} MB at the start, ${samples.at(-1)?.toFixed(0)} MB at the end`;
  return {
    name: 'Peak memory over ten simulated minutes',
    value: Math.max(...samples),
    unit: 'MB',
    detail,
  };
}

export async function workbench(): Promise<Figure[]> {
  await appRoot();
  return [
    ...(await launch()),
    await inWorkbench(lasting(60), updates),
    ...(await inWorkbench(lasting(60), async (page) => {
      await scopeOf(page).state('running');
      const withUsualPlots = [await againstCommandLine(page, '18 signals'), await zooms(page)];
      await scopeOf(page).toggle(...TO_FOUR);
      await scopeOf(page).press('Whole run');
      return [...withUsualPlots, await againstCommandLine(page, '4 signals')];
    })),
    await inWorkbench(lasting(600), memory),
  ];
}
