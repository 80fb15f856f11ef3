import { InputError } from '../../sim-core/base/input-error.ts';

const CAUSES: Record<string, string | undefined> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'a part of its path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it has reached the largest size that the system allows',
  EPIPE: 'its reader has closed the pipe',
  EBUSY: 'another program has it open',
  ELOOP: 'its links go in a circle',
  ENAMETOOLONG: 'its name is too long',
  ERR_INVALID_ARG_VALUE: 'its name holds a character that no path may have',
};

export function errorCode(error: unknown): string | undefined {
  const code: unknown = error instanceof Error && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}

/** What the system said of a file, as a message for the user. Any other error stays as it is. */
export function fileError(error: unknown, file: string, doing: 'read' | 'written'): unknown {
  const code = errorCode(error);
  if (code === undefined || !(CAUSES[code] || /^E[A-Z]+$/.test(code))) return error;
  return new InputError(`This file cannot be ${doing}: ${CAUSES[code] ?? `the system says ${code}`}.`, {
    file,
  });
}

/** Does something to a file, and throws what the system refuses as a message for the user. */
export function withFile<T>(file: string, doing: 'read' | 'written', action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw fileError(error, file, doing);
  }
}

/** For what may fail without harm. Undefined if it did. */
export function ifPossible<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
