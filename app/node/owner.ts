import { readFileSync, readlinkSync } from 'node:fs';
import { hostname, uptime } from 'node:os';
import { errorCode, ifPossible } from './file-error.ts';

// A draft or a lock has its owner in its name, so that a later run can tell whether it was left behind.

/** PID-MACHINE-SERIAL. Version 0.1.0 wrote no machine. */
export const OWNER = /(\d+)(?:-([0-9a-f]{8}))?-[0-9a-f]+/;

/** Process ids hold only within one machine or container, and a folder may be shared between several. */
function machine(): string {
  const name = hostname() + (ifPossible(() => readlinkSync('/proc/self/ns/pid')) ?? '');
  const hash = Buffer.from(name).reduce((sum, byte) => (Math.imul(sum, 31) + byte) >>> 0, 0);
  return hash.toString(16).padStart(8, '0');
}

export function randomDigits(): string {
  return (2 ** 24 + Math.floor(Math.random() * 2 ** 24)).toString(16).slice(1);
}

export function newOwner(): string {
  return `${process.pid}-${machine()}-${randomDigits()}`;
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
  // A zombie still takes signals, and a container may have nothing that reaps it.
  return !/\) Z [^)]*$/.test(ifPossible(() => readFileSync(`/proc/${pid}/stat`, 'latin1')) ?? '');
}

/**
 * Whether the owner of a file that was last changed at `modified` has ended. Of one on another machine, only its
 * silence is known: it has `patience` to change the file again. Times are in milliseconds.
 */
export function hasEnded(owner: string, modified: number, patience: number): boolean {
  const [, pid, itsMachine = machine()] = OWNER.exec(owner) ?? [];
  const silence = Date.now() - modified;
  if (itsMachine !== machine()) return silence > patience;
  // After a restart, the id is another program's.
  return !isRunning(Number(pid)) || silence > Math.max(patience, 1000 * uptime());
}
