import { spawnSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { CLI } from '../../testing/cli.ts';

function start(...flags: string[]) {
  const program = `const { script } = await import(${JSON.stringify(pathToFileURL(CLI).href)});
    console.error(script.cachedDataRejected);`;
  const args = [...flags, '--input-type=module', '--eval', program, 'list'];
  return spawnSync(process.execPath, args, { encoding: 'utf8', env: { ...process.env, NODE_OPTIONS: '' } });
}

it('starts from the compiled code that the build saved', () => {
  expect(start()).toMatchObject({ status: 0, stderr: expect.stringContaining('false') });
});

it('works all the same when V8 refuses that code, as another Node does', () => {
  expect(start('--no-opt')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('true'),
    stdout: expect.stringContaining('phase-short'),
  });
});
