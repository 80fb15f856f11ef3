import { join } from 'node:path';
import { CLOSED_LOOP } from './closed-loop.ts';
import { inScratchFolder, medianOf, type Figure } from './figure.ts';
import { dyno08, type Ended } from './timer.ts';

/** A whole `dyno08 run` of the closed loop. */
function wholeRun(duration: string, outputs: string[], pause = 0): Promise<Ended> {
  const values = {
    ...CLOSED_LOOP.set,
    duration,
    expect: '[]',
    events: '[{ at: 0 ms, set: { fw.setpoint: 2000 } }]',
  };
  const settings = Object.entries(values).flatMap(([path, value]) => ['--set', `${path}=${value}`]);
  return dyno08(['run', CLOSED_LOOP.example, ...settings, ...outputs], { pause });
}

export async function startUp(): Promise<Figure[]> {
  const value = await medianOf(9, async () => (await wholeRun('10 ms', [])).seconds);
  return [{ name: 'dyno08 run of 10 ms, whole process', value, unit: 's' }];
}

export async function longRun(): Promise<Figure[]> {
  const seconds = await medianOf(5, async () => (await wholeRun('10 s', [])).seconds);
  const detail = `${seconds.toPrecision(3)} s`;
  return [{ name: 'dyno08 run of 10 s, whole process', value: 10 / seconds, unit: '× real time', detail }];
}

/** Ten times the duration, with the output streaming. */
export const scale = (): Promise<Figure[]> =>
  inScratchFolder(async (folder) => {
    const cases: [string, string[], number][] = [
      ['CSV and VCD to disk', ['--csv', join(folder, 'run.csv'), '--vcd', join(folder, 'run.vcd')], 0],
      ['CSV to a slow reader', ['--csv', '-'], 8],
    ];
    const figures: Figure[] = [];
    for (const [name, outputs, pause] of cases) {
      const [short, long] = [await wholeRun('12 s', outputs, pause), await wholeRun('120 s', outputs, pause)];
      const growth = (
        key: 'seconds' | 'megabytes',
        unit: string,
      ): Pick<Figure, 'value' | 'unit' | 'detail'> => ({
        value: long[key] / short[key],
        unit: '×',
        detail: `${short[key].toPrecision(3)} to ${long[key].toPrecision(3)} ${unit}`,
      });
      figures.push({ name: `${name}, 12 s to 120 s: time`, ...growth('seconds', 's') });
      figures.push({ name: `${name}, 12 s to 120 s: memory`, ...growth('megabytes', 'MB') });
    }
    return figures;
  });
