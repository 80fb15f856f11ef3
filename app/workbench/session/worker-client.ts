import { Client } from '../../worker/channel.ts';

/** The way to the simulation worker's services. */
export const worker = new Client();

let running: Worker | undefined;
let failed: ((reason: string) => void) | undefined;

/** `listener` hears of errors that nothing in the worker caught. */
export function onWorkerFailure(listener: (reason: string) => void): void {
  failed = listener;
}

/** Starts the worker, in place of the one before. */
export function startWorker(): void {
  running?.terminate();
  running = new Worker('worker.js', { type: 'module', name: 'simulation' });
  running.addEventListener('error', (event) => {
    event.preventDefault();
    failed?.(event.message || 'its worker could not be started');
  });
  worker.connect(running);
}
