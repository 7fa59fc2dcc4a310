// Targets that evaluate many states in one call.
import { valueOf, vectorOf, type BatchFunction } from '../batching/lookahead.js';
import type { Model, Spins, Target } from '../contracts/target.js';
import { checkDeadline } from '../deadline.js';
import { stateSpace } from '../states/state-space.js';
import { currentModel, withMembers } from './define.js';
import { checkedLogProb, isTarget, ownBatch } from './model.js';

const readingAhead = new WeakSet<object>();

/**
 * The model whose `logProb` and `gradient` take their results from `evaluateBatch` wherever the next
 * states are known, as they are for a two-stage kernel's chains. The questions of `inference` do this
 * themselves. A model without that member stays as it is.
 * @example
 * const target = batched({ dimension, logProb, gradient, evaluateBatch });
 * await sample(target, dmala({ target, score: steinScore(target), eta: 0.5 }), { chains: 16 });
 */
export function batched<M extends Model>(given: M): M {
  if (!isTarget(given) || !ownBatch(given)) return given;
  const target = currentModel(given);
  const evaluate = ownBatch(target);
  if (!evaluate || readingAhead.has(target.logProb)) return target;
  const source: BatchFunction = { entries: stateSpace(target).entries, evaluate };
  const logProb = valueOf(source, target.logProb.bind(target));
  readingAhead.add(logProb);
  const gradient = target.gradient && vectorOf(source, target.gradient.bind(target));
  return withMembers(target, { logProb, gradient });
}

const NEIGHBOURS_PER_CALL = 128;

/**
 * Writes the gain in log p of each single-site move from `x`, by a few calls of `evaluateBatch`: for
 * each spin that of its flip, or for each value of each site that of taking it.
 */
export function batchedGains(target: Target): ((x: Spins, out: Float64Array) => void) | undefined {
  const evaluate = ownBatch(currentModel(target));
  if (!evaluate) return undefined;
  const space = stateSpace(target);
  const length = Math.min(space.entries + 1, NEIGHBOURS_PER_CALL);
  const states = Array.from({ length }, () => new Int8Array(space.dimension));
  const entries = new Int32Array(length);
  const logProbs = new Float64Array(length);
  return (x, out) => {
    let [count, own] = [0, NaN];
    function flush(): void {
      checkDeadline();
      evaluate?.(states.slice(0, count), logProbs.fill(NaN).subarray(0, count));
      for (let k = 0; k < count; k++) {
        // A single call names the fault.
        if (!Number.isFinite(logProbs[k])) checkedLogProb(target, states[k]);
        if (entries[k] < 0) own = logProbs[k];
        else out[entries[k]] = logProbs[k] - own;
      }
      count = 0;
    }
    function ask(entry: number, site: number, value: number): void {
      if (count === length) flush();
      states[count].set(x);
      states[count][site] = value;
      entries[count++] = entry;
    }
    ask(-1, 0, x[0]);
    for (let site = 0; site < x.length; site++) {
      if (!space.isCategorical) ask(site, site, -x[site]);
      for (let k = 0; space.isCategorical && k < space.cardinality(site); k++) {
        if (k === x[site]) out[space.offset(site) + k] = 0;
        else ask(space.offset(site) + k, site, k);
      }
    }
    flush();
  };
}
