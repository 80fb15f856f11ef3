import { mkdirSync, readdirSync, rmdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, fileError, ifPossible } from './file-error.ts';
import { statOf } from './files.ts';
import { hasEnded, newOwner, OWNER } from './owner.ts';

/** Milliseconds. */
const [TOUCH_EVERY, PATIENCE, LONGEST_BACK_OFF] = [5000, 60_000, 50];
const ATTEMPTS = 5;
const ENTRY = new RegExp(`^${OWNER.source}$`);

/**
 * A folder in which each contender puts a file, and then looks for those of others. Nobody takes over another's
 * file, so two that find a stale lock at once cannot both win.
 */
export class Lock {
  private readonly owner = newOwner();
  private readonly entry: string;
  private timer: NodeJS.Timeout | undefined;

  constructor(readonly folder: string) {
    this.entry = join(folder, this.owner);
  }

  /** False if a running process holds it. */
  async acquire(): Promise<boolean> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      if (this.enter()) {
        // A lock that was removed by hand is no reason to end the work.
        const touch = (): void => ifPossible(() => utimesSync(this.entry, new Date(), new Date()));
        this.timer = setInterval(touch, TOUCH_EVERY).unref();
        return true;
      }
      // Two that came together have each seen the other.
      this.release();
      await sleep(Math.random() * LONGEST_BACK_OFF);
    }
    return false;
  }

  release(): void {
    clearInterval(this.timer);
    try {
      rmSync(this.entry, { force: true });
      rmdirSync(this.folder);
    } catch {
      // Another's file is in it.
    }
  }

  private enter(): boolean {
    try {
      mkdirSync(this.folder, { recursive: true });
      writeFileSync(this.entry, '');
      const others = readdirSync(this.folder).filter((name) => name !== this.owner && ENTRY.test(name));
      for (const other of others) {
        const path = join(this.folder, other);
        if (!hasEnded(other, statOf(path)?.mtimeMs ?? 0, PATIENCE)) return false;
        rmSync(path, { force: true });
      }
      return true;
    } catch (error) {
      // The last holder has just removed the folder.
      if (errorCode(error) === 'ENOENT') return false;
      throw fileError(error, this.folder, 'written');
    }
  }
}
