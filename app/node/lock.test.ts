import { existsSync, mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../testing/cli.ts';
import { Lock } from './lock.ts';
import { newOwner } from './owner.ts';

test('one of several holds a lock until it lets go, and nothing stays behind', async () => {
  const folder = join(scratchFolder(), 'a.lock');
  const locks = [1, 2, 3].map(() => new Lock(folder));
  expect(await Promise.all(locks.map((lock) => lock.acquire()))).toEqual([true, false, false]);
  locks[0].release();
  expect(await locks[1].acquire()).toBe(true);
  locks[1].release();
  expect(existsSync(folder)).toBe(false);
});

test.each([
  ['another machine that has just touched it', '4000000-0badf00d-1', 10, false],
  ['another machine that has been silent for two minutes', '1-0badf00d-1', 120, true],
  ['a process from before the last restart, whose id is in use again', newOwner(), 1e9, true],
])('a lock of %s', async (_, owner, age, isFree) => {
  const lock = new Lock(join(scratchFolder(), 'a.lock'));
  mkdirSync(lock.folder);
  writeFileSync(join(lock.folder, owner), '');
  utimesSync(join(lock.folder, owner), Date.now() / 1000 - age, Date.now() / 1000 - age);
  expect(await lock.acquire()).toBe(isFree);
  lock.release();
});
