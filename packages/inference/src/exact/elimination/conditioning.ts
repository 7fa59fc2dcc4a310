import { sliceTable } from '@cubewalk/core';
import { answer, type Answer, type Question, type Work } from './passes.js';
import { entriesOf, type Plan } from './plan.js';

/** One elimination for each joint value of the plan's cutset, weighed together. */
export function* followPlan(
  question: Question,
  { component, buckets, cutset }: Plan,
): Work<Answer> {
  const given = component.values.map(({ length }) => length);
  if (cutset.length === 0) return yield* answer(question, buckets, given);
  const sizes = given.map((size, site) => (cutset.includes(site) ? 1 : size));
  const kept = given.map((size) => Array.from({ length: size }, (_, value) => value));
  let total: Answer = { log: -Infinity };
  for (let index = 0; index < entriesOf(cutset, given); index++) {
    cutset.forEach((site, k) => {
      kept[site] = [Math.floor(index / entriesOf(cutset.slice(0, k), given)) % given[site]];
    });
    const sliced = buckets.map((bucket) => ({
      ...bucket,
      tables: bucket.tables.map((table) => ({
        sites: table.sites,
        logs: sliceTable(
          table,
          (site) => given[site],
          (site) => kept[site],
        ),
      })),
    }));
    const part = yield* answer(question, sliced, sizes);
    if (part.log === -Infinity) continue;
    if (part.best) {
      if (part.log > total.log)
        total = { log: part.log, best: part.best.map((k, site) => kept[site][k]) };
      continue;
    }
    const [high, low] = [Math.max(total.log, part.log), Math.min(total.log, part.log)];
    const log = high + Math.log1p(Math.exp(low - high));
    const share = 1 / (1 + Math.exp(total.log - part.log));
    const rest = 1 / (1 + Math.exp(part.log - total.log));
    const earlier = total.marginals;
    const marginals = part.marginals?.map((own, site) => {
      const mixed = earlier?.[site].map((p) => rest * p) ?? new Float64Array(given[site]);
      own.forEach((p, k) => (mixed[kept[site][k]] += share * p));
      return mixed;
    });
    total = { log, marginals };
  }
  return total;
}
