import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createMr32 } from '../../sim-core/mcu/mr32/index.ts';
import { packageRoot } from '../node/package-root.ts';
import { controllerContract } from './contract.ts';

test("the manual's controller passes the built contract, under Node's own test runner", () => {
  const args = ['--test', '--test-reporter=tap', 'docs/examples/contract.js'];
  expect(execFileSync(process.execPath, args, { cwd: packageRoot, encoding: 'utf8' })).toMatch(
    /^# pass 13$/m,
  );
});

test('a program without the variables is named as such', () => {
  const firmware = join(packageRoot, 'scenarios/firmware/full-voltage/full-voltage.elf');
  const pins = { pwm: 'PWM1', fault: 'FAULT1', input: 'PTA0', echo: 'PTA1' };
  expect(() =>
    controllerContract({ create: createMr32, firmware, crystal: 4e6, pins, tripWithin: 1 }),
  ).toThrow('The program has no variable "reading"');
});
