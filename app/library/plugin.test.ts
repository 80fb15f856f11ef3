import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packageRoot } from '../node/package-root.ts';
import { dyno08, scratchFolder } from '../testing/cli.ts';
import * as library from './index.ts';

const spring = join(packageRoot, 'docs/examples/spring');

test('the library exports these and no more', () => {
  expect(Object.keys(library).sort()).toEqual([
    'FLOATING',
    'InputError',
    'RunCancelled',
    'functionController',
    'loadScenario',
    'runScenario',
    'startRun',
  ]);
});

test("a user's load swings the rotor as the closed form says", () => {
  const { status, stdout } = dyno08(['run', `${spring}.yaml`, '--plugin', `${spring}.js`]);
  expect(stdout).toContain('2 of 2 expectations held');
  expect(status).toBe(0);
});

test('a scenario cannot load the code that lies beside it', () => {
  const { status, stderr } = dyno08(['run', `${spring}.yaml`]);
  expect(stderr).toMatch(/spring\.yaml:\d+:\d+: No plugin provides the load model "spring". .*--plugin/);
  expect(status).toBe(2);
});

test.each([
  ['export default {', /did not load/],
  ['export const loads = {}', /default export/],
  ['export default { loads: { spring: () => () => NaN } }', /"spring" gave NaN for a torque/],
])('the plugin `%s` is refused with its cause', (code, cause) => {
  const cwd = scratchFolder({ 'mine.mjs': code });
  const { status, stderr } = dyno08(['run', `${spring}.yaml`, '--plugin', 'mine.mjs'], { cwd });
  expect(stderr).toMatch(cause);
  expect(status).toBe(2);
});
