import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COIL_FILES, coilCurrent } from '../../sim-core/studies/testing/coil.ts';
import { dyno08, scratchFolder } from '../testing/cli.ts';

test(
  'the example at least halves its settling time, and its gains hold elsewhere',
  { timeout: 400_000 },
  () => {
    const cwd = scratchFolder();
    const tuned = dyno08(['tune', 'tune-speed', '--save', 'tuned.yaml'], { cwd, timeout: 350_000 });
    expect(tuned.status).toBe(0);
    expect(tuned.stdout).toMatch(/fw\.kp +4 +(\d+)\n[^]*For the C source:\n +kp = \1;\n +ki = \d+;/);

    const measured = (scenario: string, ...set: string[]) => {
      const { status, stdout } = dyno08(
        ['run', scenario, '--json', ...set.flatMap((one) => ['--set', one])],
        { cwd },
      );
      const valueOf = (name: string) =>
        Number(new RegExp(`"name": "${name}",[^}]*"value": ([^,]+)`).exec(stdout)?.[1]);
      return { status, settling: valueOf('settling'), overshoot: valueOf('overshoot') };
    };
    // Neither the search nor the example's own verifying case has this load or speed.
    const elsewhere = ['load.friction=40 mN*m', 'events.0.set.fw.setpoint=2400', 'measure.target=2400 rpm'];
    for (const set of [[], elsewhere]) {
      const [before, after] = [measured('tune-speed', ...set), measured('tuned.yaml', ...set)];
      expect(after.status).toBe(0);
      expect(after.settling).toBeLessThan(before.settling / 2);
      expect(after.overshoot).toBeLessThan(5);
    }
  },
);

const files = { ...COIL_FILES, 'low.yaml': COIL_FILES['coil.yaml'].replace('2 ohm', '1 ohm') };
const search = ['--vary', 'supply.voltage=5..24 V', '--minimize', '-current', '--runs', '48'];

test('several scenarios are tuned together, alike on any number of workers', () => {
  const cwd = scratchFolder(files);
  const [one, three] = ['1', '3'].map((n) =>
    dyno08(['tune', 'coil.yaml', 'low.yaml', ...search, '--json', '--workers', n], { cwd }),
  );
  expect(three).toEqual({ ...one, status: 0 });
  expect(coilCurrent(JSON.parse(one.stdout).values[0].after, 1)).toBeCloseTo(6, 0.7);
});

test('values that fail a verifying scenario are neither offered nor saved', () => {
  const cwd = scratchFolder(files);
  const { status, stdout } = dyno08(
    ['tune', 'coil.yaml', ...search, '--verify', 'low.yaml', '--save', 'out.yaml'],
    { cwd },
  );
  expect([status, existsSync(join(cwd, 'out.yaml'))]).toEqual([1, false]);
  expect(stdout).toMatch(/Not searched: low\n.*current < 6 A +FAIL/);
  expect(stdout).not.toMatch(/--set/);
});
