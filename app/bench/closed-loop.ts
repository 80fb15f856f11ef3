import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Library from '../library/index.ts';
import { packageRoot } from '../node/package-root.ts';
import { medianOf, secondsFor, type Figure } from './figure.ts';

/** The Hall drive: 16 kHz PWM, a conversion each period, a main loop that never idles, comparators armed. */
export const CLOSED_LOOP = {
  example: 'speed-step',
  set: { 'record.every': '50 us', 'record.signals': '[ia, ib, ic, speed]', measure: '{}' },
};

/** As it ships, bundled. */
export const builtLibrary = (): Promise<typeof Library> =>
  import(pathToFileURL(join(packageRoot, 'dist/node/library.js')).href);

/** Times real time, with recording on and the verdict checked. */
async function rateOf(
  example: string,
  options: Library.LoadOptions,
  runs: number,
): Promise<{ ratio: number; result: Library.RunResult }> {
  const { loadScenario, startRun } = await builtLibrary();
  const scenario = await loadScenario(example, options);
  const results: Library.RunResult[] = [];
  const once = async (): Promise<void> => {
    const run = await startRun(scenario);
    run.samples$.subscribe();
    results.push(await run.result);
  };
  const seconds = await medianOf(runs, () => secondsFor(once));
  if (!results.every(({ passed }) => passed)) throw new Error(`${example} fails its expectations`);
  return { ratio: scenario.duration / seconds, result: results[0] };
}

/** `earlier` holds ucsim's rate, if the CPU was measured in this run. */
export async function closedLoop(earlier: readonly Figure[]): Promise<Figure[]> {
  const { ratio, result } = await rateOf(
    CLOSED_LOOP.example,
    { set: { ...CLOSED_LOOP.set, duration: '10 s', expect: '[abs(final(speed) - 2400 rpm) < 24 rpm]' } },
    5,
  );
  const millions = (ratio * (result.profile?.busCycles ?? NaN)) / result.time / 1e6;
  const peer = earlier.find(({ name }) => name.startsWith('ucsim'));
  const figures: Figure[] = [
    {
      name: 'Closed loop',
      value: ratio,
      unit: '× real time',
      atLeast: 13,
      detail: `${millions.toFixed(0)} M cycles/s`,
    },
  ];
  if (peer)
    figures.push({
      name: "Closed loop against ucsim's bare CPU",
      value: millions / peer.value,
      unit: '×',
      atLeast: 4,
    });
  return figures;
}

export async function examples(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const file of readdirSync(join(packageRoot, 'scenarios')).filter((name) => name.endsWith('.yaml'))) {
    const name = file.replace('.yaml', '');
    figures.push({ name, value: (await rateOf(name, {}, 7)).ratio, unit: '× real time', atLeast: 5 });
  }
  return figures;
}
