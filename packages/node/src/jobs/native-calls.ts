// A thread that is terminated within a native addon, such as ONNX Runtime, aborts the process.
import { NATIVE_CALLS } from '@cubewalk/core/internal';

const { running, isClosed } = NATIVE_CALLS;
/** A thread that has died within a call never ends it. */
const LONGEST_WAIT_MS = 30_000;

const open = new Set<NativeCalls>();

function closeAll(): void {
  for (const calls of open) calls.close();
}

/** Counts the native calls that a pool's threads are in. */
export class NativeCalls {
  readonly words = new Int32Array(new SharedArrayBuffer(8));

  constructor() {
    // The end of the process terminates its threads as well.
    if (open.size === 0) process.on('exit', closeAll);
    open.add(this);
  }

  /** Lets no further call begin, and waits for those under way. */
  close(): void {
    const { words } = this;
    Atomics.store(words, isClosed, 1);
    for (let count; (count = Atomics.load(words, running)) > 0;)
      if (Atomics.wait(words, running, count, LONGEST_WAIT_MS) === 'timed-out') break;
    open.delete(this);
    if (open.size === 0) process.off('exit', closeAll);
  }
}
