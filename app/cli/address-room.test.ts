import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { CLI, scratchFolder } from '../testing/cli.ts';

const SCENARIO = `version: 1
duration: 1 ms
firmware: idle.s19
motor: maxon-ec45-flat-30w
`;
/** BRA * at $8000, and the reset vector. */
const IDLE = 'S105800020FE5C\nS105FFFE80007D\nS9030000FC\n';

function runWithin(kibibytes: number, NODE_OPTIONS: string) {
  const cwd = scratchFolder({ 'idle.yaml': SCENARIO, 'idle.s19': IDLE });
  const script = `ulimit -v ${kibibytes} && exec "$0" "$@"`;
  return spawnSync('sh', ['-c', script, process.execPath, CLI, 'run', 'idle.yaml'], {
    cwd,
    env: { ...process.env, NODE_OPTIONS },
    encoding: 'utf8',
  });
}

describe.runIf(process.platform === 'linux' && process.arch === 'x64')('with 8 GB of address space', () => {
  it('a run names the limit, without a stack trace', () => {
    const { status, stderr } = runWithin(8e6, '');
    expect(stderr).toMatch(/no address space left.*ulimit -v/);
    expect([status, stderr.trim().split('\n').length]).toEqual([3, 1]);
  });

  it('the option that it suggests lets it run', () => {
    expect(runWithin(8e6, '--disable-wasm-trap-handler').status).toBe(0);
  });
});
