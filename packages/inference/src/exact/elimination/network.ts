// A target's factors, checked, without the values that zeros rule out, and in independent parts.
import {
  factorsOf,
  InputError,
  modelName,
  sliceTable,
  stateSpace,
  type Factor,
  type Target,
} from '@cubewalk/core';

export interface Table extends Factor {
  readonly sites: readonly number[];
  readonly logs: Float64Array;
}

/** Sites that no factor links to any other. It numbers them, and their values, on its own. */
export interface Component {
  /** For each of its sites, the target's site, and the values that are left to it. */
  readonly sites: number[];
  readonly values: (readonly number[])[];
  readonly tables: Table[];
}

export interface Network {
  /** −∞ where no state is feasible. */
  readonly constant: number;
  readonly components: readonly Component[];
}

const MAX_ENTRIES = 2 ** 26;

/** Or why there is none, in words. */
export function networkOf(target: Target, maxFactors: number): Network | string {
  const factors = factorsOf(target);
  if (!factors) return 'the model does not offer its factors';
  const space = stateSpace(target);
  const tooLarge = `the model has over ${maxFactors} variables or factors, or ${MAX_ENTRIES} entries in them`;
  if (space.dimension > maxFactors) return tooLarge;
  const given: Factor[] = [];
  let entries = 0;
  for (const factor of factors) {
    entries += tableSize(target, factor, given.length);
    if (given.push(factor) > maxFactors || entries > MAX_ENTRIES) return tooLarge;
  }
  const tables = given.map((factor, index) => checkedTable(target, factor, index));
  const values = Array.from({ length: space.dimension }, (_, site) =>
    Array.from({ length: space.cardinality(site) }, (_, value) => value),
  );
  const sizeOf = (site: number): number => space.cardinality(site);
  if (!prune(tables, values, sizeOf)) return { constant: -Infinity, components: [] };
  const left = tables.map((table) => ({
    sites: table.sites.filter((site) => values[site].length > 1),
    logs: table.sites.every((site) => values[site].length === sizeOf(site))
      ? table.logs
      : sliceTable(table, sizeOf, (site) => values[site]),
  }));
  return {
    constant: left.reduce((sum, { sites, logs }) => sum + (sites.length === 0 ? logs[0] : 0), 0),
    components: componentsOf(
      left.filter(({ sites }) => sites.length > 0),
      values,
    ),
  };
}

function refuse(target: Target, index: number, fault: string): never {
  throw new InputError(`Factor ${index} of ${modelName(target)} ${fault}.`);
}

function tableSize(target: Target, factor: Factor, index: number): number {
  if (!factor?.sites || !('logs' in factor)) refuse(target, index, 'must be { sites, logs }');
  const [space, sites] = [stateSpace(target), Array.from(factor.sites)];
  const isSite = (site: number, k: number): boolean =>
    Number.isInteger(site) && site >= 0 && site < space.dimension && sites.indexOf(site) === k;
  if (!sites.every(isSite))
    refuse(
      target,
      index,
      `has the sites ${sites.join(', ')}, which must differ and lie from 0 to ${space.dimension - 1}`,
    );
  return sites.reduce((size, site) => size * space.cardinality(site), 1);
}

function checkedTable(target: Target, factor: Factor, index: number): Table {
  const logs = factor.logs instanceof Float64Array ? factor.logs : Float64Array.from(factor.logs);
  const size = tableSize(target, factor, index);
  if (logs.length !== size)
    refuse(target, index, `has ${logs.length} logs, but its sites have ${size} joint values`);
  if (!logs.every((log) => log < Infinity))
    refuse(target, index, 'holds NaN or +∞. A zero is -Infinity');
  return { sites: Array.from(factor.sites), logs };
}

/** Arc consistency: drops each value that some table allows with no others. False if none is left. */
function prune(
  tables: readonly Table[],
  values: number[][],
  sizeOf: (site: number) => number,
): boolean {
  const waiting = new Set(tables.filter(({ logs }) => logs.includes(-Infinity)));
  const around = values.map((): Table[] => []);
  for (const table of waiting) for (const site of table.sites) around[site].push(table);
  for (const table of waiting) {
    waiting.delete(table);
    const logs = sliceTable(table, sizeOf, (site) => values[site]);
    let stride = logs.length;
    for (const site of table.sites) {
      const seen = new Uint8Array(values[site].length);
      stride /= seen.length;
      for (let k = 0; k < logs.length; k++)
        if (logs[k] > -Infinity) seen[Math.floor(k / stride) % seen.length] = 1;
      if (!seen.includes(0)) continue;
      values[site] = values[site].filter((_, k) => seen[k]);
      if (values[site].length === 0) return false;
      for (const other of around[site]) waiting.add(other);
    }
  }
  return true;
}

function componentsOf(tables: readonly Table[], values: readonly number[][]): Component[] {
  const parents = Int32Array.from(values.keys());
  function root(site: number): number {
    while (parents[site] !== site) site = parents[site] = parents[parents[site]];
    return site;
  }
  for (const { sites } of tables) for (const site of sites) parents[root(site)] = root(sites[0]);
  const components = new Map<number, Component>();
  const places = values.map((own, site) => {
    const component = components.get(root(site)) ?? { sites: [], values: [], tables: [] };
    components.set(root(site), component);
    component.values.push(own);
    return component.sites.push(site) - 1;
  });
  for (const { sites, logs } of tables)
    components.get(root(sites[0]))?.tables.push({ sites: sites.map((site) => places[site]), logs });
  return [...components.values()];
}
