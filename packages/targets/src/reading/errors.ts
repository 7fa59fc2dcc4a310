import { InputError } from '@cubewalk/core';

/** What is wrong with a file, at a line of it where one is to blame. */
export function fileError(name: string, line: number | undefined, cause: string): InputError {
  return new InputError(atPlace(name, line, cause));
}

export function atPlace(name: string, line: number | undefined, cause: string): string {
  return `${name}${line === undefined ? '' : `, line ${line}`}: ${cause}`;
}

/** Runs `action`, and names the place in any `InputError` that does not name the file yet. */
export function located<T>(name: string, line: number | undefined, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!InputError.is(error)) throw error;
    const named = [': ', ', line '].some((mark) => error.message.startsWith(name + mark));
    throw named ? error : fileError(name, line, error.message);
  }
}
