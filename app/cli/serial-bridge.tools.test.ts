import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, existsSync, readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { packageRoot } from '../node/package-root.ts';
import { scratchFolder, startDyno08 } from '../testing/cli.ts';

test("with the manual's socat line, --serial-wait holds the run until a program opens the device", async () => {
  const cwd = scratchFolder();
  const quiet = ['--set', 'events=[]', '--set', 'expect=[]', '--set', 'duration=1 s'];
  const { child, ended } = startDyno08(['run', 'serial-console', ...quiet, '--serial', '0', '--serial-wait']);
  child.stdout.resume();
  const [address] = /127\.0\.0\.1:\d+/.exec(String(await once(child.stderr, 'data')))!;
  const [, line] = /^socat (.*)$/m.exec(readFileSync(join(packageRoot, 'docs/command-line.md'), 'utf8'))!;
  const socat = spawn('socat', line.replace('127.0.0.1:5000', address).split(' '), { cwd, stdio: 'ignore' });
  onTestFinished(() => void socat.kill());
  await expect.poll(() => existsSync(join(cwd, 'motor')), { timeout: 60_000 }).toBe(true);
  await sleep(2500);
  expect(child.exitCode).toBe(null);

  const device = await open(join(cwd, 'motor'), constants.O_RDWR | constants.O_NOCTTY);
  onTestFinished(() => device.close());
  const answer = async () => {
    let heard = '';
    while (!heard.endsWith('\n')) heard += (await device.read(Buffer.alloc(1))).buffer;
    return heard;
  };
  expect(await answer()).toBe('ready\r\n');
  await device.write('speed 1234\r');
  expect(await answer()).toBe('ok\r\n');
  expect((await ended).status).toBe(0);
});
