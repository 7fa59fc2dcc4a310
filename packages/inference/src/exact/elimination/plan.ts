// What an elimination will do and cost, known before any table is made.
import { Random } from '@cubewalk/core';
import type { Component, Table } from './network.js';
import { minFillOrder, sweepOrder, type Effort, type Neighbours } from './orders.js';

/** The step that sums one site out. */
export interface Bucket {
  readonly site: number;
  /** The sites of the table that it passes on, in the order of their elimination. */
  readonly separator: readonly number[];
  readonly tables: readonly Table[];
  /** The earlier buckets whose tables it takes. */
  readonly children: readonly number[];
}

export interface Cost {
  /** The most sites in a table that is passed on. */
  readonly width: number;
  /** The table entries that one pass reads. */
  readonly work: number;
  readonly bytes: number;
}

export interface Plan extends Cost {
  readonly component: Component;
  readonly buckets: readonly Bucket[];
  /** Sites that are fixed at each of their joint values in turn, which trades time for memory. */
  readonly cutset: readonly number[];
}

export interface Budget {
  readonly work: number;
  readonly bytes: number;
}

/** An order of a greater width is not followed to its end. */
export const MAX_WIDTH = 100;
/** The search goes on until its steps are this share of the best plan's work. */
const SEARCH_SHARE = 1 / 5;
/** An order this far over the budget will not be mended by restarts. */
const OUT_OF_SIGHT = 1e4;
const NOISES = [0, 0.3, 1, 0.1];

export function entriesOf(sites: readonly number[], sizes: ArrayLike<number>): number {
  return sites.reduce((entries, site) => entries * sizes[site], 1);
}

/** The cheapest plan that the search finds, within the budget or not. None past `MAX_WIDTH`. */
export function planOf(component: Component, budget: Budget, effort: Effort): Plan | undefined {
  const sizes = component.values.map(({ length }) => length);
  let best: Plan | undefined;
  let size = Infinity;
  function consider(order: readonly number[] | undefined): void {
    const buckets = order && bucketsOf(component.tables, order, effort);
    if (!buckets) return;
    const plan = { component, buckets, ...withCutset(buckets, sizes, budget) };
    if (best && plan.work >= best.work) return;
    best = plan;
    size = costOf(buckets, sizes).work;
  }
  const began = effort.left;
  const isWorthMore = (): boolean =>
    effort.left > 0 && began - effort.left < SEARCH_SHARE * (best?.work ?? Infinity);

  consider([...sizes.keys()]);
  if (!isWorthMore()) return best;
  const graph = neighboursOf(component);
  const random = Random.fromSeed('elimination order');
  const units = sizes.map(() => 1);
  for (let round = 0; isWorthMore(); round++) {
    if (round % 8 === 0) consider(sweepOrder(graph, round && random.below(sizes.length)));
    const rule = {
      weights: round % 2 ? units : sizes,
      noise: NOISES[(round >> 1) % NOISES.length],
      limit: Math.min(size / 2, OUT_OF_SIGHT * budget.work),
    };
    consider(minFillOrder(graph, sizes, rule, random, effort));
    if (round > 0 && size > OUT_OF_SIGHT * budget.work) break;
  }
  return best;
}

function neighboursOf({ sites, tables }: Component): Neighbours {
  const sets = sites.map(() => new Set<number>());
  for (const table of tables)
    for (const a of table.sites) for (const b of table.sites) if (a !== b) sets[a].add(b);
  return sets.map((set) => [...set]);
}

function bucketsOf(
  tables: readonly Table[],
  order: readonly number[],
  effort: Effort,
): Bucket[] | undefined {
  const places = new Int32Array(order.length);
  order.forEach((site, place) => (places[site] = place));
  const buckets = order.map((site) => ({
    site,
    separator: [] as number[],
    tables: [] as Table[],
    children: [] as number[],
  }));
  for (const table of tables)
    buckets[
      table.sites.reduce((first, site) => Math.min(first, places[site]), Infinity)
    ].tables.push(table);
  for (const [place, bucket] of buckets.entries()) {
    const scope = new Set<number>();
    for (const { sites } of bucket.tables) for (const site of sites) scope.add(site);
    for (const child of bucket.children)
      for (const site of buckets[child].separator) scope.add(site);
    scope.delete(bucket.site);
    effort.left -= 40 * (scope.size + 2);
    if (scope.size > MAX_WIDTH) return undefined;
    bucket.separator = [...scope].sort((a, b) => places[a] - places[b]);
    if (scope.size > 0) buckets[places[bucket.separator[0]]].children.push(place);
  }
  return buckets;
}

/** A bucket's own tables are merged into about so many. */
const MERGED_TABLES = 2;
/** What it costs to set a bucket up, in entries. */
const OVERHEAD = 2000;

/** All passed tables are kept for the way back, on which a bucket's inputs are there twice. */
function costOf(buckets: readonly Bucket[], sizes: readonly number[]): Cost {
  const passed = buckets.map(({ separator }) => entriesOf(separator, sizes));
  let [width, work, kept, twice] = [0, 0, 0, 0];
  buckets.forEach(({ site, separator, tables, children }, k) => {
    const inputs = children.length + Math.min(tables.length, MERGED_TABLES);
    width = Math.max(width, separator.length);
    work += OVERHEAD + passed[k] * sizes[site] * (inputs + 1);
    kept += passed[k];
    twice = Math.max(
      twice,
      children.reduce((sum, child) => sum + passed[child], 0),
    );
  });
  return { width, work, bytes: 8 * (kept + twice) };
}

/** Conditions on the sites that stand in most entries, until the rest fits in memory. */
function withCutset(
  buckets: readonly Bucket[],
  given: readonly number[],
  budget: Budget,
): Cost & Pick<Plan, 'cutset'> {
  const [sizes, cutset] = [[...given], [] as number[]];
  const whole = costOf(buckets, sizes);
  let cost = whole;
  while (
    cost.bytes > budget.bytes &&
    cost.work <= OUT_OF_SIGHT * budget.work &&
    cutset.length < whole.width
  ) {
    const shares = new Float64Array(sizes.length);
    for (const { separator } of buckets) {
      const entries = entriesOf(separator, sizes);
      for (const site of separator) if (sizes[site] > 1) shares[site] += entries;
    }
    const site = shares.reduce((most, share, k) => (share > shares[most] ? k : most), 0);
    if (shares[site] === 0) break;
    cutset.push(site);
    sizes[site] = 1;
    const each = costOf(buckets, sizes);
    cost = { ...each, work: each.work * entriesOf(cutset, given) };
  }
  return { ...cost, cutset };
}
