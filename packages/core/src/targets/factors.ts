import type { Factor, Spins, Target } from '../contracts/target.js';
import { stateSpace, type StateSpace } from '../states/state-space.js';
import { currentModel } from './define.js';

/** Its own `factors`. A target may keep data under that name instead. */
export function ownFactors(target: Target): (() => Iterable<Factor>) | undefined {
  return typeof target.factors === 'function' ? target.factors.bind(target) : undefined;
}

/** The terms of log p with its true zeros, where the target offers them. */
export function factorsOf(given: Target): Iterable<Factor> | undefined {
  const target = currentModel(given);
  const own = ownFactors(target);
  if (own) return own();
  if (target.isFeasible || !(target.pairwise ?? target.pairTables)) return undefined;
  return pairFactors(target);
}

function* pairFactors(target: Target): Generator<Factor> {
  const { pairwise, pairTables } = target;
  const space = stateSpace(target);
  if (pairwise) {
    const { offsets, neighbours, constant, fields, couplings } = pairwise;
    yield { sites: [], logs: [constant] };
    for (let i = 0; i < fields.length; i++) {
      if (fields[i] !== 0) yield { sites: [i], logs: [-fields[i], fields[i]] };
      for (let k = offsets[i]; k < offsets[i + 1]; k++) {
        const [j, J] = [neighbours[k], couplings[k]];
        if (j < i && J !== 0) yield { sites: [j, i], logs: [J, -J, -J, J] };
      }
    }
  } else if (pairTables) {
    const { offsets, neighbours, constant, fields, tableStarts, tables } = pairTables;
    yield { sites: [], logs: [constant] };
    for (let i = 0; i < space.dimension; i++) {
      const [first, size] = [space.offset(i), space.cardinality(i)];
      yield { sites: [i], logs: fields.subarray(first, first + size) };
      for (let k = offsets[i]; k < offsets[i + 1]; k++) {
        const [j, start] = [neighbours[k], tableStarts[k]];
        if (j < i)
          yield {
            sites: [j, i],
            logs: tables.subarray(start, start + space.cardinality(j) * size),
          };
      }
    }
  }
}

export function factorSum(factors: Iterable<Factor>, space: StateSpace, x: Spins): number {
  let sum = 0;
  for (const { sites, logs } of factors) {
    let entry = 0;
    for (let k = 0; k < sites.length; k++)
      entry = entry * space.cardinality(sites[k]) + space.valueAt(x, sites[k]);
    sum += logs[entry];
  }
  return sum;
}

/** A factor whose table is made only when it is read, since a long clause's may be too large to make. */
export function lazyFactor(sites: ArrayLike<number>, make: () => ArrayLike<number>): Factor {
  let logs: ArrayLike<number> | undefined;
  return {
    sites,
    get logs() {
      return (logs ??= make());
    },
  };
}

/** Where in a table each combination of steps leads, with the last list changing fastest. */
export function tableOffsets(steps: readonly (readonly number[])[]): Int32Array {
  const offsets = new Int32Array(steps.reduce((size, { length }) => size * length, 1));
  let size = 1;
  for (const list of steps.toReversed()) {
    for (let k = list.length - 1; k >= 0; k--)
      for (let at = 0; at < size; at++) offsets[k * size + at] = offsets[at] + list[k];
    size *= list.length;
  }
  return offsets;
}

/** The part of a table in which each site has one of the values that `kept` lists for it. */
export function sliceTable(
  { sites, logs }: Factor,
  sizeOf: (site: number) => number,
  kept: (site: number) => readonly number[],
): Float64Array {
  let stride = logs.length;
  const steps = Array.from(sites, (site) => {
    stride /= sizeOf(site);
    return kept(site).map((value) => value * stride);
  });
  const offsets = tableOffsets(steps);
  return new Float64Array(offsets.length).map((_, k) => logs[offsets[k]]);
}
