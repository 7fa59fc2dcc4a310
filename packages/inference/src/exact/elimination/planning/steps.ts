// Bucket elimination (Dechter) as a tree of steps, each of which takes at most two tables.
import { entriesOf, type Table } from '../network/network.js';

/** Multiplies its inputs, and sums its site out as it goes. */
export interface Step {
  /** None where the step only prepares a later one's input. */
  readonly site?: number;
  /** Those of its result, in the order of their elimination. */
  readonly sites: readonly number[];
  readonly entries: number;
  /** The products that it makes: its entries times its site's values. */
  readonly terms: number;
  /** Its inputs: tables of the network, and the results of earlier steps. */
  readonly tables: readonly number[];
  readonly children: readonly number[];
  /** It or a step below it has a site, and so the way back leads through it. */
  readonly isOnWayBack: boolean;
}

/** An order of a greater width is not followed to its end. */
export const MAX_WIDTH = 100;
/** The smallest input of a bucket finds its partner among so many others. */
const PARTNERS = 8;

interface Input {
  /** The places of its sites in the order, rising. */
  readonly scope: readonly number[];
  readonly entries: number;
  readonly table?: number;
  readonly site?: number;
  readonly inputs: readonly Input[];
  /** The entries of all steps that lead to it. */
  readonly weight: number;
}

/** Each step comes right after those that lead to it. Nothing past `MAX_WIDTH`. */
export function stepsOf(
  tables: readonly Pick<Table, 'sites'>[],
  sizes: readonly number[],
  order: readonly number[],
): Step[] | undefined {
  const places = new Int32Array(sizes.length);
  order.forEach((site, place) => (places[site] = place));
  const sizeAt = order.map((site) => sizes[site]);
  const buckets = order.map((): Input[] => []);
  tables.forEach(({ sites }, table) => {
    const scope = sites.map((site) => places[site]).sort((a, b) => a - b);
    buckets[scope[0]]?.push({
      scope,
      entries: entriesOf(scope, sizeAt),
      table,
      inputs: [],
      weight: 0,
    });
  });
  function join(inputs: Input[], scope: number[], site?: number): Input {
    const entries = entriesOf(scope, sizeAt);
    // The heavier input goes first, so that few results wait at a time.
    inputs.sort((a, b) => b.weight - a.weight);
    const weight = inputs.reduce((sum, input) => sum + input.weight, entries);
    return { scope, entries, site, inputs, weight };
  }

  const roots: Input[] = [];
  for (const [place, bucket] of buckets.entries()) {
    if (bucket.length === 0 && sizeAt[place] === 1) continue;
    bucket.sort((a, b) => b.entries - a.entries);
    while (bucket.length > 2) {
      const smallest = bucket.pop() as Input;
      const partner = takePartner(bucket, smallest, sizeAt);
      const product = join([smallest, partner], union(smallest.scope, partner.scope));
      if (product.scope.length > MAX_WIDTH + 1) return undefined;
      const larger = bucket.findLastIndex(({ entries }) => entries >= product.entries);
      bucket.splice(larger + 1, 0, product);
    }
    const scope = union(bucket[0]?.scope ?? [], bucket[1]?.scope ?? []).slice(1);
    if (scope.length > MAX_WIDTH) return undefined;
    (buckets[scope[0]] ?? roots).push(join(bucket, scope, order[place]));
  }
  return inPostorder(roots, order, sizes);
}

/** Takes out the input with which `input` has the smallest product. */
function takePartner(bucket: Input[], input: Input, sizeAt: readonly number[]): Input {
  let [best, least] = [bucket.length - 1, Infinity];
  for (let k = best; k >= Math.max(0, bucket.length - PARTNERS) && bucket[k].entries < least; k--) {
    const entries = entriesOf(union(input.scope, bucket[k].scope), sizeAt);
    if (entries < least) [best, least] = [k, entries];
  }
  return bucket.splice(best, 1)[0];
}

function union(a: readonly number[], b: readonly number[]): number[] {
  const both: number[] = [];
  let [i, j] = [0, 0];
  while (i < a.length && j < b.length) {
    const least = Math.min(a[i], b[j]);
    both.push(least);
    if (a[i] === least) i++;
    if (b[j] === least) j++;
  }
  while (i < a.length) both.push(a[i++]);
  while (j < b.length) both.push(b[j++]);
  return both;
}

function inPostorder(roots: Input[], order: readonly number[], sizes: readonly number[]): Step[] {
  const backwards: Input[] = [];
  for (let input = roots.pop(); input; input = roots.pop()) {
    backwards.push(input);
    for (const below of input.inputs) if (below.table === undefined) roots.push(below);
  }
  const [steps, waiting]: [Step[], number[]] = [[], []];
  for (const { scope, entries, site, inputs } of backwards.reverse()) {
    const tables: number[] = [];
    for (const { table } of inputs) if (table !== undefined) tables.push(table);
    const children = waiting.splice(waiting.length - (inputs.length - tables.length));
    waiting.push(steps.length);
    steps.push({
      site,
      sites: scope.map((place) => order[place]),
      entries,
      terms: site === undefined ? entries : entries * sizes[site],
      tables,
      children,
      isOnWayBack: site !== undefined || children.some((child) => steps[child].isOnWayBack),
    });
  }
  return steps;
}
