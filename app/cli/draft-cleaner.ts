import { type ChildProcess, spawn } from 'node:child_process';

/** Its input ends when the command does, however that comes about. */
const PROGRAM = `// Removes the drafts of dyno08, should that be killed.
let text = '';
process.stdin.setEncoding('utf8').on('data', (more) => (text += more)).on('close', () => {
  for (const draft of text.split('\\0').slice(0, -1)) require('fs').rm(draft, () => {});
});`;

/**
 * A second process, which removes the drafts if a signal ends this one. A signal handler could do that too, but it
 * would wait for the event loop, and so Ctrl-C could not end a run that is stuck in a plugin or the solver.
 */
export class DraftCleaner {
  private readonly child: ChildProcess;

  constructor() {
    this.child = spawn(process.execPath, ['--eval', PROGRAM], {
      // Out of the reach of Ctrl-C. Whoever reads our standard error to its end waits for the cleaning too.
      detached: true,
      stdio: ['pipe', 'ignore', process.platform === 'win32' ? 'ignore' : 'inherit'],
      env: { ...process.env, NODE_OPTIONS: '' },
      windowsHide: true,
    });
    // Without it, the drafts are left to the next run.
    this.child.on('error', () => {}).unref();
    this.child.stdin?.on('error', () => {});
  }

  add(draft: string): void {
    this.child.stdin?.write(`${draft}\0`);
  }

  stop(): void {
    this.child.kill();
  }
}
