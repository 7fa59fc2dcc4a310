// Conditioning: a case for each value of a site. It saves memory, gives jobs to threads, and where
// tables have zeros it can save most of the time as well.
import type { Network } from '../network/network.js';
import { simplified } from '../network/simplify.js';
import { EFFORT_PER_SECOND } from './orders.js';
import { hopelessSeconds, improved, planFor, priceOf, type Plan, type Search } from './plan.js';

export interface Case extends Plan {
  /** The sites that were fixed to get it. */
  readonly conditioned: number;
}

const MAX_CASES = 4096;
const CANDIDATES = 4;
/** The shares of an elimination's time for its first order, for each case's, and for all splits. */
const SHARES = { first: 1 / 12, each: 1 / 60, splits: 1 / 4 };
/** The seconds after which a model that does not fit is given up, half of them for its order. */
const PATIENCE = 0.8;
/** A split has to save so much, or for the sake of threads may lose so much. */
const [SAVING, LOSS] = [0.9, 1.1];
const SECONDS_FOR_THREADS = 2;
const CASES_FOR_THREADS = 8;

/** Parts of the states that together hold all feasible ones. Nothing past `MAX_WIDTH`. */
export function casesOf(network: Network, search: Search): Case[] | undefined {
  const { effort } = search;
  const began = effort.left;
  const given = planFor(network, [...network.values.keys()], search);
  const effortPerPlan = began - effort.left;
  const most = Math.min(PATIENCE, effort.left / EFFORT_PER_SECOND) / 2;
  const whole = improved(network, given, search, { share: SHARES.first, most });
  if (!whole) return undefined;

  const price = (plans: readonly Plan[]): number =>
    plans.reduce((sum, plan) => sum + priceOf(plan, search), 0);
  const [open, settled]: Case[][] = [[{ ...whole, conditioned: 0 }], []];
  let total = price(open);
  const hopeless = hopelessSeconds(network, search);
  while (open.length > 0 && open.length + settled.length < MAX_CASES && effort.left > 0) {
    const spent = (began - effort.left) / EFFORT_PER_SECOND;
    if (total > hopeless || (total > search.seconds && spent > PATIENCE)) break;
    const plan = open.sort((a, b) => priceOf(a, search) - priceOf(b, search)).pop() as Case;
    const mustSplit = plan.bytes > search.bytes && search.question !== 'draws';
    const trial = (3 * CANDIDATES * effortPerPlan) / EFFORT_PER_SECOND;
    const isWorthATry = spent < SHARES.splits * total && trial < SHARES.splits * plan.seconds;
    const parts = mustSplit || isWorthATry ? bestSplit(plan, search) : undefined;
    const isForThreads = total > SECONDS_FOR_THREADS && plan.seconds > total / CASES_FOR_THREADS;
    if (parts && (mustSplit || price(parts) < (isForThreads ? LOSS : SAVING) * price([plan]))) {
      total += price(parts) - price([plan]);
      open.push(...parts.map((part) => ({ ...part, conditioned: plan.conditioned + 1 })));
    } else settled.push(plan);
  }
  return [...settled, ...open];
}

/** Of the sites that take part in most products, the one whose cases cost least in the same order. */
function bestSplit({ network, order, shares }: Plan, search: Search): Plan[] | undefined {
  const candidates = order
    .filter((site) => network.values[site].length > 1)
    .sort((a, b) => shares[b] - shares[a])
    .slice(0, CANDIDATES);
  const splits = candidates.map((site) => {
    const parts = network.values[site].flatMap((_, place) => {
      search.effort.left -= 50 * network.tables.length;
      const part = simplified(network, [site, place]);
      // Fixing a site widens no table.
      return part ? (planFor(part, order, search) as Plan) : [];
    });
    return { parts, price: parts.reduce((sum, part) => sum + priceOf(part, search), 0) };
  });
  const [best] = splits.sort((a, b) => a.price - b.price);
  const terms = { share: SHARES.each, most: PATIENCE / 100 };
  return best?.parts.map((part) => improved(part.network, part, search, terms) as Plan);
}
