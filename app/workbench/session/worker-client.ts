import { Client } from '../../worker/channel.ts';

/** The way to the simulation worker's services. */
export const worker = new Client();

let running: Worker | undefined;

/** Starts the worker, in place of the one before. */
export function startWorker(): Worker {
  running?.terminate();
  running = new Worker('worker.js', { type: 'module', name: 'simulation' });
  worker.connect(running);
  return running;
}
