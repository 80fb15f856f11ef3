import { spawn } from 'node:child_process';
import { once } from 'node:events';

export interface Display {
  env: { DISPLAY?: string };
  close(): void;
}

/** The screen that there is, or on a Linux machine without one, a virtual one. */
export async function openDisplay(): Promise<Display> {
  if (process.platform !== 'linux' || process.env.DISPLAY) return { env: {}, close() {} };
  const args = ['-displayfd', '1', '-screen', '0', '1920x1080x24', '-nolisten', 'tcp'];
  const server = spawn('Xvfb', args, { stdio: ['ignore', 'pipe', 'ignore'] });
  const close = (): void => {
    process.off('exit', close);
    server.kill();
  };
  process.on('exit', close);
  await once(server, 'spawn');
  const [number] = await once(server.stdout, 'data');
  return { env: { DISPLAY: `:${String(number).trim()}` }, close };
}
