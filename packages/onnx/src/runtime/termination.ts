// A thread that is terminated within a call of the runtime aborts the whole process. So the pool of
// @cubewalk/node gives its threads two shared words, and waits for their calls before it ends them.
import { NATIVE_CALLS } from '@cubewalk/core/internal';
import { getEnvironmentData } from 'node:worker_threads';

const { key, running, isClosed } = NATIVE_CALLS;

const sharedWords = (): Int32Array | undefined => getEnvironmentData(key) as Int32Array | undefined;

export function enterNativeCode(): void {
  const words = sharedWords();
  if (!words) return;
  Atomics.add(words, running, 1);
  if (Atomics.load(words, isClosed) === 0) return;
  leaveNativeCode();
  // Only the thread's termination ends this wait.
  for (;;) Atomics.wait(words, isClosed, 1);
}

export function leaveNativeCode(): void {
  const words = sharedWords();
  if (!words) return;
  Atomics.sub(words, running, 1);
  Atomics.notify(words, running);
}
