// V8 collects by the growth of its own heap, of which a segment's arrays are no part. So the states
// and counts of several segments would pile up, and on a large model outweigh all that is in use.
import type { Segment } from '@cubewalk/core/internal';

/** From here on, a collection costs little beside loading and saving the spins. */
const MANY_SPINS = 2 ** 23;

let collect = globalThis.gc;

/** Frees what earlier segments have left in this thread, if they were as large as this one. */
export function makeRoomFor({ states }: Segment): void {
  if (states.length * states[0].spins.length < MANY_SPINS) return;
  if (!collect) {
    // The flag shows only in contexts that are made later.
    process.getBuiltinModule('node:v8').setFlagsFromString('--expose-gc');
    collect = process
      .getBuiltinModule('node:vm')
      .runInNewContext('globalThis.gc') as typeof collect;
  }
  collect?.();
}
