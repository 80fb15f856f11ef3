import { spawnSync } from 'node:child_process';
import { readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../testing/cli.ts';

test.each([
  ['plant-models/solver/kernel-binary.js', false],
  ['sim-core/part.test.ts', false],
  ['sim-core/part.ts', true],
  ['plant-models/kernel/index.ts', true],
])('%s, written after the build began, calls for another: %s', (name, builds) => {
  const own = (script: string) => readFileSync(new URL(script, import.meta.url));
  const root = scratchFolder({
    'package.json': '{ "type": "module" }',
    'app/scripts/checkout.js': own('checkout.js'),
    'app/scripts/ready.js': own('ready.js'),
    'sim-core/old.ts': '',
    'plant-models/old.ts': '',
    'dist/.built': '',
    [name]: '',
  });
  const inSeconds = (seconds: number) => new Date(Date.now() + 1000 * seconds);
  utimesSync(join(root, 'dist/.built'), inSeconds(10), inSeconds(10));
  utimesSync(join(root, name), inSeconds(20), inSeconds(20));
  const { stderr } = spawnSync(process.execPath, ['app/scripts/ready.js'], { cwd: root, encoding: 'utf8' });
  expect(stderr.split('\n')[0]).toBe(builds ? 'dyno08: building...' : '');
});
