import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { nodeFiles } from '../node/files.ts';
import { scratchFolder } from './cli.ts';

export const exampleImage = (name: string): Buffer =>
  readFileSync(join(nodeFiles.library, 'firmware', name, `${name}.elf`));

export const DRIVE_SCENARIO = `# Bench notes: keep this line.
version: 1
name: My drive
duration: 250 ms # long enough to settle
firmware:
  file: build/drive.elf
  set: { setpoint: 1500 }
motor: maxon-ec45-flat-30w
supply: { voltage: 12 V }
record: { signals: [ia, speed] }
measure:
  settled: mean(speed, 220 ms)
  link: max(vbus, 0 ms, 1 ms)
`;

/** A user's folder: a scenario, its image, and a file that neither names. It is removed after the test. */
export function userProject(more: Record<string, string | Uint8Array> = {}) {
  const folder = scratchFolder({
    'drive.yaml': DRIVE_SCENARIO,
    'build/drive.elf': exampleImage('hall-drive'),
    'private.txt': 'not for the page',
    ...more,
  }).replaceAll('\\', '/');
  return {
    folder,
    scenario: `${folder}/drive.yaml`,
    image: `${folder}/build/drive.elf`,
    unnamed: `${folder}/private.txt`,
    home: `${folder}/home`,
  };
}
