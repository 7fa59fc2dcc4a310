// The K best states, from the tables of one elimination. On the way back, each site's entries say what
// every value loses against the best. A state is then an earlier one with one more such deviation.
import type { Step } from '../planning/steps.js';
import { joinedEntries, type Operands } from './contraction.js';

export interface Ranked {
  readonly log: number;
  /** The place of each site's value. */
  readonly state: Int8Array;
}

/** Follows `parent` before a step, takes `value` there, and the best values after it. */
interface Deviation {
  readonly log: number;
  readonly parent: Int8Array;
  readonly step: number;
  readonly value: number;
}

const SECONDS_PER_STEP = 1e-7;

/** The operands hold max-plus logs, and `log` is that of the best state. It yields foreseen seconds. */
export function* rankStates(
  steps: readonly Step[],
  operands: readonly Operands[],
  sizes: readonly number[],
  log: number,
  count: number,
): Generator<number, Ranked[]> {
  const logs = new Float64Array(sizes.reduce((most, size) => Math.max(most, size), 1));
  const ranked: Ranked[] = [];
  const waiting: Deviation[] = [
    { log, parent: new Int8Array(sizes.length), step: steps.length, value: 0 },
  ];
  for (let next; ranked.length < count && (next = waiting.shift());) {
    const [state, room] = [next.parent.slice(), count - ranked.length - 1];
    const least = room === 0 ? Infinity : (waiting[room - 1]?.log ?? -Infinity);
    const forced = steps[next.step]?.site;
    if (forced !== undefined) state[forced] = next.value;
    for (let step = next.step - 1; step >= 0; step--) {
      const { site } = steps[step];
      if (site === undefined) continue;
      const most = joinedEntries(operands[step], site, state, sizes, logs);
      state[site] = logs.indexOf(most);
      for (let value = 0; value < sizes[site]; value++) {
        const own = next.log - (most - logs[value]);
        if (value !== state[site] && own > least)
          waiting.push({ log: own, parent: state, step, value });
      }
    }
    ranked.push({ log: next.log, state });
    waiting.sort((a, b) => b.log - a.log).splice(room);
    yield SECONDS_PER_STEP * next.step;
  }
  return ranked;
}

/** The best ways to take one entry of each list, as their indices. Each list is sorted, best first. */
export function bestCombinations(
  lists: readonly (readonly { log: number }[])[],
  count: number,
): number[][] {
  /** It differs from its parent in one list, which comes after all those in which the parent does. */
  interface Choice {
    readonly loss: number;
    readonly parent?: Choice;
    readonly list: number;
    readonly index: number;
  }
  let best: Choice[] = [{ loss: 0, list: -1, index: 0 }];
  lists.forEach((entries, list) => {
    const most = best[count - 1]?.loss ?? Infinity;
    const added: Choice[] = [];
    for (let index = 1; index < entries.length; index++) {
      // So many combinations are at least as good as that of this entry and that parent.
      for (let rank = 0; rank < best.length && (index + 1) * (rank + 1) <= count; rank++) {
        const loss = best[rank].loss + (entries[0].log - entries[index].log);
        if (loss >= most) break;
        added.push({ loss, parent: best[rank], list, index });
      }
    }
    if (added.length > 0)
      best = [...best, ...added].sort((a, b) => a.loss - b.loss).slice(0, count);
  });
  return best.map((choice) => {
    const indices = lists.map(() => 0);
    for (let own = choice; own.parent; own = own.parent) indices[own.list] = own.index;
    return indices;
  });
}
