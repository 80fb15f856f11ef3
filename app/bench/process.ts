import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { packageRoot } from '../node/package-root.ts';
import { CLOSED_LOOP } from './closed-loop.ts';
import { medianOf, type Figure } from './figure.ts';

const TELL_MEMORY =
  "data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";

/** A whole `dyno08 run` of the closed loop. Its standard output is read with a pause, in ms, after each chunk. */
async function wholeRun(
  duration: string,
  outputs: string[],
  pause = 0,
): Promise<{ seconds: number; megabytes: number }> {
  const values = {
    ...CLOSED_LOOP.set,
    duration,
    expect: '[]',
    events: '[{ at: 0 ms, set: { fw.setpoint: 2000 } }]',
  };
  const settings = Object.entries(values).flatMap(([path, value]) => ['--set', `${path}=${value}`]);
  const bin = join(packageRoot, 'app/bin/dyno08.js');
  const start = performance.now();
  const child = spawn(process.execPath, [
    '--import',
    TELL_MEMORY,
    bin,
    'run',
    CLOSED_LOOP.example,
    ...settings,
    ...outputs,
  ]);
  const [errors, closed] = [text(child.stderr), once(child, 'close')];
  for await (const chunk of child.stdout) if (pause > 0 && chunk) await sleep(pause);
  if ((await closed)[0] !== 0) throw new Error(await errors);
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: Number(/peak (\d+)/.exec(await errors)?.[1]) / 1024,
  };
}

export async function startUp(): Promise<Figure[]> {
  const value = await medianOf(9, async () => (await wholeRun('10 ms', [])).seconds);
  return [{ name: 'dyno08 run of 10 ms, whole process', value, unit: 's', atMost: 0.4 }];
}

/** Ten times the duration, with the output streaming. */
export async function scale(): Promise<Figure[]> {
  const folder = await mkdtemp(join(tmpdir(), 'dyno08-bench-'));
  const cases: [string, string[], number][] = [
    ['CSV and VCD to disk', ['--csv', join(folder, 'run.csv'), '--vcd', join(folder, 'run.vcd')], 0],
    ['CSV to a slow reader', ['--csv', '-'], 8],
  ];
  const figures: Figure[] = [];
  try {
    for (const [name, outputs, pause] of cases) {
      const [short, long] = [await wholeRun('12 s', outputs, pause), await wholeRun('120 s', outputs, pause)];
      const growth = (key: keyof typeof short, unit: string): Pick<Figure, 'value' | 'unit' | 'detail'> => ({
        value: long[key] / short[key],
        unit: '×',
        detail: `${short[key].toPrecision(3)} to ${long[key].toPrecision(3)} ${unit}`,
      });
      figures.push({ name: `${name}, 12 s to 120 s: time`, ...growth('seconds', 's'), atMost: 10 });
      figures.push({ name: `${name}, 12 s to 120 s: memory`, ...growth('megabytes', 'MB') });
    }
    return figures;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
