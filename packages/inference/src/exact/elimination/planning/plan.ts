// The search for an order, with its cost known before any table is made.
import { Random } from '@cubewalk/core';
import { neighboursOf, sizesOf, type Network } from '../network/network.js';
import { layoutOf, type Question } from './layout.js';
import { EFFORT_PER_SECOND, minFillOrder, sweepOrder, type Effort } from './orders.js';
import { stepsOf } from './steps.js';

export interface Plan {
  readonly network: Network;
  readonly order: readonly number[];
  /** The most sites in a table that is passed on. */
  readonly width: number;
  readonly seconds: number;
  readonly bytes: number;
  /** The products that one pass makes, and for each site those in which it takes part. */
  readonly terms: number;
  readonly shares: Float64Array;
}

export interface Search {
  readonly question: Question;
  /** What the elimination may take. */
  readonly seconds: number;
  readonly bytes: number;
  readonly effort: Effort;
}

/** Restarts can save such a factor. Conditioning saves time only where there are zeros. */
const MAX_SAVING = { withZeros: 1e4, without: 100 };
const NOISES = [0, 0.3, 1, 0.1];

/** The plan that follows one order. Nothing past `MAX_WIDTH`. */
export function planFor(
  network: Network,
  order: readonly number[],
  { question, bytes, effort }: Search,
): Plan | undefined {
  const sizes = sizesOf(network);
  const steps = stepsOf(network.tables, sizes, order);
  effort.left -= 150 * (network.tables.length + order.length);
  if (!steps) return undefined;
  const layout = layoutOf(steps, question, bytes / 8);
  const shares = new Float64Array(sizes.length);
  let [width, terms] = [0, 0];
  for (const step of steps) {
    for (const site of step.sites) shares[site] += step.terms;
    terms += step.terms;
    effort.left -= 10 * step.sites.length;
    if (step.site === undefined) continue;
    shares[step.site] += step.terms;
    width = Math.max(width, step.sites.length);
  }
  return {
    network,
    order,
    width,
    seconds: layout.seconds,
    bytes: 8 * layout.entries,
    terms,
    shares,
  };
}

/** A plan of more seconds will not be brought within the limit. */
export function hopelessSeconds({ tables }: Network, { seconds }: Search): number {
  const hasZeros = tables.some(({ logs }) => logs.includes(-Infinity));
  return seconds * MAX_SAVING[hasZeros ? 'withZeros' : 'without'];
}

/** Its seconds, and more where conditioning will have to make it fit in memory. */
export function priceOf(plan: Plan | undefined, { bytes }: Search): number {
  return plan ? plan.seconds * Math.max(1, plan.bytes / bytes) ** 0.5 : Infinity;
}

/** Tries other orders for `share` of the time that the best so far would take, or `most` seconds. */
export function improved(
  network: Network,
  first: Plan | undefined,
  search: Search,
  { share, most }: { share: number; most: number },
): Plan | undefined {
  const { effort } = search;
  const began = effort.left;
  let best = first;
  const left = (): number =>
    Math.min(share * priceOf(best, search), most) * EFFORT_PER_SECOND - (began - effort.left);
  // One round costs at least so much.
  if (effort.left <= 0 || left() < 1000 * network.values.length) return best;
  function consider(order: readonly number[] | undefined): void {
    const plan = order && planFor(network, order, search);
    if (priceOf(plan, search) < priceOf(best, search)) best = plan;
  }

  const [sizes, graph] = [sizesOf(network), neighboursOf(network).map((set) => [...set])];
  const random = Random.fromSeed('elimination order');
  const units = sizes.map(() => 1);
  const farthest = hopelessSeconds(network, search);
  for (let round = 0; effort.left > 0 && left() > 0; round++) {
    const rule = {
      weights: round % 2 ? units : sizes,
      noise: NOISES[(round >> 1) % NOISES.length],
      limit: Math.min(best?.terms ?? Infinity, 1e9 * farthest),
    };
    consider(minFillOrder(graph, sizes, rule, random, effort));
    if (round % 8 === 0) consider(sweepOrder(graph, round && random.below(sizes.length)));
    if ((best?.seconds ?? Infinity) > farthest) break;
  }
  return best;
}
