import { InputError } from '@cubewalk/core';
import { SystemError } from '@cubewalk/core/internal';

/** Causes that the user fixes by naming another path. */
const BAD_PATH: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENAMETOOLONG: 'the name is too long',
  EBADF: 'it is not open for that',
  ELOOP: 'its links form a loop',
};

const NO_ROOM: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would pass the size limit',
};

/** Runs a file operation, and puts its failure into words: `Cannot ${what}: cause.` */
export function attempt<T>(what: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    if (code in BAD_PATH) throw new InputError(`Cannot ${what}: ${BAD_PATH[code]}.`);
    throw new SystemError(`Cannot ${what}: ${NO_ROOM[code] ?? message}.`);
  }
}
