import type { Factor } from '@cubewalk/core';

export interface Table extends Factor {
  readonly sites: readonly number[];
  readonly logs: Float64Array;
}

/** A sum of tables. One without sites is a constant. */
export interface Network {
  /** For each site, the target's values that are left to it. The tables go by these alone. */
  readonly values: readonly (readonly number[])[];
  readonly tables: readonly Table[];
}

/** Sites that no table links to any other. It numbers them on its own. */
export interface Component extends Network {
  /** For each of its sites, the whole network's. */
  readonly sites: readonly number[];
}

export function sizesOf({ values }: Network): number[] {
  return values.map(({ length }) => length);
}

export function entriesOf(sites: readonly number[], sizes: ArrayLike<number>): number {
  return sites.reduce((entries, site) => entries * sizes[site], 1);
}

export function constantOf({ tables }: Pick<Network, 'tables'>): number {
  return tables.reduce((sum, { sites, logs }) => sum + (sites.length === 0 ? logs[0] : 0), 0);
}

export function neighboursOf({ values, tables }: Network): Set<number>[] {
  const sets = values.map(() => new Set<number>());
  for (const { sites } of tables)
    for (const a of sites) for (const b of sites) if (a !== b) sets[a].add(b);
  return sets;
}

/** The constants belong to none. */
export function componentsOf({ values, tables }: Network): Component[] {
  const parents = Int32Array.from(values.keys());
  function root(site: number): number {
    while (parents[site] !== site) site = parents[site] = parents[parents[site]];
    return site;
  }
  for (const { sites } of tables) for (const site of sites) parents[root(site)] = root(sites[0]);
  const components = new Map<
    number,
    { sites: number[]; values: (readonly number[])[]; tables: Table[] }
  >();
  const places = values.map((own, site) => {
    const component = components.get(root(site)) ?? { sites: [], values: [], tables: [] };
    components.set(root(site), component);
    component.values.push(own);
    return component.sites.push(site) - 1;
  });
  for (const { sites, logs } of tables.filter(({ sites }) => sites.length > 0))
    components.get(root(sites[0]))?.tables.push({ sites: sites.map((site) => places[site]), logs });
  return [...components.values()];
}
