import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { build } from 'esbuild';
import type { ControllerFactory } from '../../sim-core/mcu/controller.ts';
import { median, type Figure, inScratchFolder } from './figure.ts';
import { compile, runInUcsim, runOnChip } from './ucsim.ts';

const RUNS = 5;

const nearby = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** The chip as it ships: bundled, with constants inlined across files. */
async function bundledChip(folder: string): Promise<ControllerFactory> {
  const outfile = join(folder, 'mr32.mjs');
  const entryPoints = [nearby('../../sim-core/mcu/mr32/index.ts')];
  await build({ entryPoints, outfile, bundle: true, format: 'esm', platform: 'node', target: 'node20' });
  return ((await import(pathToFileURL(outfile).href)) as { createMr32: ControllerFactory }).createMr32;
}

/** Compiles the C workload, in a folder that is removed afterwards. */
export function withWorkload<Result>(
  use: (image: ReturnType<typeof compile>, folder: string) => Promise<Result>,
): Promise<Result> {
  return inScratchFolder((folder) => use(compile(nearby('cpu-workload.c'), folder), folder));
}

/** The CPU alone on compiled C, against ucsim on the same image. Both rates count true bus cycles. */
export function cpu(): Promise<Figure[]> {
  return withWorkload(async (image, folder) => {
    const create = await bundledChip(folder);
    const runs = Array.from({ length: RUNS }, () => ({
      ours: runOnChip(create, image),
      peer: runInUcsim(image),
    }));
    if (!runs.every(({ ours, peer }) => isDeepStrictEqual(ours.results, peer.results))) {
      throw new Error('ucsim and Dyno08 disagree on the result of the CPU workload');
    }
    const millions = runs[0].ours.cycles / 1e6;
    const ours = millions / median(runs.map((run) => run.ours.seconds));
    const peer = millions / median(runs.map((run) => run.peer.seconds));
    const detail = `${millions.toFixed(1)} million cycles, same results`;
    return [
      { name: 'ucsim, CPU alone', value: peer, unit: 'M cycles/s' },
      { name: 'CPU alone', value: ours, unit: 'M cycles/s' },
      { name: 'CPU alone against ucsim', value: ours / peer, unit: '×', detail },
    ];
  });
}
