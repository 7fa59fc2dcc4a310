import { InputError, LIMITS } from '@cubewalk/core';

/** Real models shrink about fivefold. Beyond a size that does no harm, far more means a bomb. */
const HARMLESS_BYTES = 2 ** 28;
const HIGHEST_RATIO = 200;

/** The most that a file of this size may inflate to, through all its layers. */
export function inflationLimit(packedBytes: number): number {
  return Math.min(LIMITS.fileBytes, Math.max(HARMLESS_BYTES, HIGHEST_RATIO * packedBytes));
}

export function damaged(kind: string): InputError {
  return new InputError(
    `The ${kind} data is damaged or cut off. Fetch or compress the file again.`,
  );
}

export function tooLarge(kind: string, limit: number): InputError {
  return new InputError(
    `The ${kind} data inflates to more than ${Math.round(limit / 2 ** 20)} MiB, the limit for a ` +
      'file of this size, or is damaged. If you trust it, unpack it: a plain file may have 2 GiB.',
  );
}

/** A library, or a read past the end, fails on bad data with an error of any kind. */
export function blamingTheData<T>(kind: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw InputError.is(error) ? error : damaged(kind);
  }
}
