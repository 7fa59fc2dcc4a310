// Ends synchronous work in its midst, since one step of a slow model can outlast any time limit.
// Timers cannot do that, so the code that calls a model asks here first.

/** What the work had done is to be thrown away. */
export class OutOfTime extends Error {
  override readonly name = 'OutOfTime';
}

/** Reading the clock costs more than a cheap log p, so quick calls share one reading. */
const MAX_STRIDE = 16;
const QUICK_MILLISECONDS = 0.1;

const watch = { deadline: Infinity, lastReading: 0, stride: 1, callsLeft: 0, hasExpired: false };

/** Runs `work`, in which `checkDeadline` throws once `performance.now()` has passed the deadline. */
export function withDeadline<Result>(deadline: number, work: () => Result): Result {
  const outer = { ...watch };
  const earliest = Math.min(deadline, outer.deadline);
  const callsLeft = earliest < Infinity ? 1 : 0;
  Object.assign(watch, { deadline: earliest, stride: 1, callsLeft, hasExpired: false });
  try {
    const result = work();
    // A plugin may have caught it, and gone on from half a step.
    if (watch.hasExpired) throw new OutOfTime();
    return result;
  } finally {
    Object.assign(watch, outer);
  }
}

export function checkDeadline(): void {
  if (watch.callsLeft > 0 && --watch.callsLeft === 0) readClock();
}

function readClock(): void {
  const now = performance.now();
  const isQuick = now - watch.lastReading < QUICK_MILLISECONDS;
  watch.callsLeft = watch.stride = isQuick ? Math.min(2 * watch.stride, MAX_STRIDE) : 1;
  watch.lastReading = now;
  watch.hasExpired = now > watch.deadline;
  if (watch.hasExpired) throw new OutOfTime();
}
