import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { dyno08, startDyno08 } from '../testing/cli.ts';

const CONSOLE = ['run', 'serial-console', '--set', 'events=[]', '--set', 'expect=[]'];

describe('--serial', () => {
  it('carries commands and answers between a TCP client and the firmware, no faster than real time', async () => {
    const expectation = ['--set', 'expect.0=abs(final(speed) - 1234 rpm) < 50 rpm'];
    const { child, ended } = startDyno08([
      ...CONSOLE,
      ...expectation,
      '--set',
      'duration=2 s',
      '--serial',
      '0',
      '--serial-wait',
    ]);
    let [stderr, heard] = ['', ''];
    child.stderr.on('data', (text) => (stderr += text));
    child.stdout.resume();
    await expect.poll(() => stderr, { timeout: 60_000 }).toMatch(/127.0.0.1:\d+/);
    const began = performance.now();
    const socket = connect(Number(/127.0.0.1:(\d+)/.exec(stderr)![1]), '127.0.0.1');
    socket.on('data', (bytes) => {
      heard += bytes;
      if (heard.endsWith('ready\r\n')) socket.write('speed 1234\r');
    });
    await once(socket, 'end');
    expect(heard).toMatch(/ready\r\nok\r\n$/);
    expect(performance.now() - began).toBeGreaterThan(1900);
    expect((await ended).status).toBe(0);
  });

  it('ends at the duration when nobody connects', () => {
    expect(dyno08([...CONSOLE, '--set', 'duration=50 ms', '--serial', '0']).status).toBe(0);
  });

  it('says so when the port is in use', async () => {
    const holder = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void holder.close());
    await once(holder, 'listening');
    const { port } = holder.address() as AddressInfo;
    expect(dyno08([...CONSOLE, '--serial', String(port)])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`Port ${port} is in use`),
    });
  });
});
