import { nodeFiles } from '../../app/node/files.ts';
import { loadScenario } from '../../sim-core/scenario/load-scenario.ts';
import type { RunResult } from '../../sim-core/engine/run-result.ts';

export function failures({ expectations }: RunResult): string[] {
  return expectations
    .filter(({ passed }) => !passed)
    .map(({ expression, detail }) => `${expression}: ${detail}`);
}

/** An example firmware on the default board, with the 12 V maxon motor unless `keys` names another. */
export function driveScenario(name: string, set: object, keys: object) {
  const firmware = { file: `firmware/${name}/${name}.elf`, set };
  const text = JSON.stringify({
    version: 1,
    firmware,
    motor: 'maxon-ec45-flat-30w',
    supply: { voltage: '12 V' },
    ...keys,
  });
  return loadScenario(`${nodeFiles.library}/drive.json`, nodeFiles, { text });
}
