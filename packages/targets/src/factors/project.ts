// Existential quantification by bucket elimination: the hard constraints on a hidden site give way
// to one on their other sites, which holds where some value of that site satisfies them all.
import { tableOf } from './as-tables.js';
import { FactorBuilder, factorCount, type Factors } from './factors.js';

/** Every thread reads the file anew, so this may take a few seconds at most. */
const MAX_WIDTH = 22;
const MAX_WORK = 2 ** 28;
const MAX_LITERALS = 2 ** 22;
/** What it costs to look at a constraint, in entries of a table. */
const VISIT_WORK = 50;

export type Projected =
  | {
      /** Over the shown sites, in their order. */
      readonly factors: Factors;
      /** No state of them was found to have two extensions. */
      readonly isOneToOne: boolean;
    }
  | { readonly obstacle: 'weight'; readonly site: number }
  | { readonly obstacle: 'size' };

interface Constraint {
  readonly sites: readonly number[];
  /** 1 where it holds, with the last site changing fastest. */
  allowed(): Uint8Array;
}

/** For spins. `isShown` has a 1 for each site that stays. */
export function project(whole: Factors, isShown: Uint8Array): Projected {
  const { slotStarts, valueStarts, values } = whole;
  let dimension = 0;
  const renumbered = Int32Array.from(isShown, (shown) => (shown ? dimension++ : -1));
  const builder = new FactorBuilder();
  const buckets = new Buckets(isShown);
  for (let f = 0; f < factorCount(whole); f++) {
    const sites = Array.from(whole.sites.subarray(slotStarts[f], slotStarts[f + 1]));
    const site = sites.find((candidate) => !isShown[candidate]);
    const own = values.subarray(valueStarts[f], valueStarts[f + 1]);
    if (site === undefined) builder.addCopy(whole, f, renumbered);
    else if (own.some((value) => value !== 0 && value > -Infinity))
      return { obstacle: 'weight', site };
    else buckets.add({ sites, allowed: () => allowedIn(tableOf(whole, f)) });
  }
  if (!buckets.eliminateAll()) return { obstacle: 'size' };
  let literals = 0;
  for (const { sites, allowed } of buckets.left) {
    const shown = sites.map((site) => renumbered[site]);
    for (const clause of clausesOf(allowed(), shown)) {
      if ((literals += clause.length) > MAX_LITERALS) return { obstacle: 'size' };
      if (clause.length === 0) builder.addContradiction();
      else builder.addClause(clause, Infinity);
    }
  }
  return { factors: builder.build(dimension), isOneToOne: buckets.isOneToOne };
}

function allowedIn(logs: Float64Array): Uint8Array {
  return new Uint8Array(logs.length).map((_, entry) => Number(logs[entry] > -Infinity));
}

class Buckets {
  /** The constraints on shown sites alone. */
  readonly left: Constraint[] = [];
  isOneToOne = true;
  private readonly ofSite = new Map<number, Set<Constraint>>();
  private work = 0;

  constructor(isShown: Uint8Array) {
    isShown.forEach((shown, site) => shown || this.ofSite.set(site, new Set()));
  }

  add(constraint: Constraint): void {
    for (const site of constraint.sites) this.ofSite.get(site)?.add(constraint);
    if (!constraint.sites.some((site) => this.ofSite.has(site))) this.left.push(constraint);
  }

  /** Takes the sites of fewest neighbours first. False if that would take too long. */
  eliminateAll(): boolean {
    for (let width = 1; width <= MAX_WIDTH && this.ofSite.size > 0; width++) {
      const waiting = new Set(this.ofSite.keys());
      for (const site of waiting) {
        waiting.delete(site);
        const bucket = this.ofSite.get(site);
        const others = bucket && this.neighbours(site, bucket, width - 1);
        if (bucket && others) this.work += (bucket.size + 1) * 2 ** (others.length + 1);
        if (this.work > MAX_WORK) return false;
        if (!bucket || !others) continue;
        this.eliminate(site, [...bucket], others);
        for (const other of others) waiting.add(other);
      }
    }
    return this.ofSite.size === 0;
  }

  /** Nothing if there are more than `most`. */
  private neighbours(site: number, bucket: Set<Constraint>, most: number): number[] | undefined {
    const found = new Set([site]);
    for (const { sites } of bucket) {
      this.work += VISIT_WORK;
      for (const other of sites) if (found.add(other).size > most + 1) return undefined;
    }
    return [...found].slice(1);
  }

  private eliminate(site: number, bucket: readonly Constraint[], others: number[]): void {
    const scope = [...others, site];
    const joint = new Uint8Array(2 ** scope.length).fill(1);
    /** For each entry of the joint table, that of the constraint in hand. */
    const entries = new Int32Array(joint.length);
    for (const constraint of bucket) {
      const { sites } = constraint;
      scope.toReversed().forEach((member, bit) => {
        const stride = sites.includes(member) ? 2 ** (sites.length - 1 - sites.indexOf(member)) : 0;
        for (let k = 0, half = 1 << bit; k < half; k++) entries[half + k] = entries[k] + stride;
      });
      const allowed = constraint.allowed();
      for (let k = 0; k < joint.length; k++) joint[k] &= allowed[entries[k]];
      for (const member of sites) this.ofSite.get(member)?.delete(constraint);
    }
    this.ofSite.delete(site);
    const allowed = new Uint8Array(joint.length / 2);
    for (let k = 0; k < allowed.length; k++) {
      allowed[k] = joint[2 * k] | joint[2 * k + 1];
      if (joint[2 * k] & joint[2 * k + 1]) this.isOneToOne = false;
    }
    if (allowed.includes(0)) this.add({ sites: others, allowed: () => allowed });
  }
}

/** A clause for each branch of the table's decision tree on which nothing is allowed. */
function* clausesOf(
  allowed: Uint8Array,
  sites: number[],
  path: number[] = [],
): Generator<number[]> {
  if (!allowed.includes(1)) yield path;
  else if (allowed.includes(0)) {
    const [site, ...rest] = sites;
    const [low, high] = [
      allowed.subarray(0, allowed.length / 2),
      allowed.subarray(allowed.length / 2),
    ];
    if (low.every((value, k) => value === high[k])) yield* clausesOf(low, rest, path);
    else {
      yield* clausesOf(low, rest, [...path, site + 1]);
      yield* clausesOf(high, rest, [...path, -(site + 1)]);
    }
  }
}
