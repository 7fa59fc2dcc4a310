// Chains that agree can all have missed the same mode. This looks for one, by log p alone.
import { Random, sigmoid, type Seed, type Spins, type Target } from '@cubewalk/core';
import type { Allowance } from './allowance.js';
import { clustersOf, regionOf, withChanges } from './clusters.js';
import { HeatBath } from './heat-bath.js';
import { forcings, releases, search, type Departure } from './probes.js';
import type { Seen } from './seen.js';
import { holds, weigh, type Mode } from './weigh.js';

export interface MissedMode extends Mode {
  readonly probability: number;
  /** It matters, and the run's own kernel stays in it, so that the run may never have crossed over. */
  readonly isSerious: boolean;
}

export interface ProbedRun {
  readonly seed: Seed;
  /** Where other runs on the model have been, which this one must account for. */
  readonly leads: readonly Spins[];
  /** What the draws of all chains are worth. */
  readonly sweeps: number;
  /** The last states of a few chains of the run's kernel, after a hundredth of all its steps. */
  release(start: Spins): Promise<Spins[]>;
}

/** Fewer show nothing. */
const LEAST_SWEEPS = 60;
const TIMES_WEIGHED = 2;
const UNUSUAL_LEVEL = 0.05;
const SERIOUS = { probability: 0.01, overBound: 2, errors: 2, tried: 3 };

/** Likeliest first, with the best state that was met. Nothing where it could not look. */
export async function findMissedModes(
  target: Target,
  seen: Seen,
  run: ProbedRun,
  allowance: Allowance,
): Promise<{ modes: MissedMode[]; best?: Spins } | undefined> {
  if (seen.states.length === 0 || allowance.left < LEAST_SWEEPS * target.dimension)
    return undefined;
  const chain = new HeatBath(target, seen.states[0], allowance);
  const random = Random.fromSeed(run.seed, 'probes');
  const finds = new Finds(chain, seen, random);
  const searched = await search(chain, seen, random);
  async function follow(departures: Iterable<Departure>, share: number): Promise<void> {
    const reserve = (1 - share) * allowance.left;
    for (const departure of departures) {
      finds.examine(departure);
      await allowance.breathe();
      if (allowance.left <= reserve) return;
    }
  }
  await follow(
    releases(chain, seen, [...searched, ...run.leads], random),
    seen.rare.length > 0 ? 1 / 4 : 1,
  );
  if (allowance.left > 0) await follow(forcings(chain, seen, random), 1);

  const modes: MissedMode[] = [];
  let tried = 0;
  for (const mode of finds.modes.sort((a, b) => b.logOdds - a.logOdds)) {
    // The run would have met a mode more often, if it were both likely and short-lived.
    const probability = Math.min(sigmoid(mode.logOdds), (3 * mode.lifetime) / run.sweeps);
    if (probability <= mode.bound) continue;
    const isSerious =
      probability >= SERIOUS.probability &&
      sigmoid(mode.logOdds - SERIOUS.errors * mode.error) > SERIOUS.overBound * mode.bound &&
      !modes.some((other) => other.isSerious) &&
      tried++ < SERIOUS.tried &&
      persists(mode, await run.release(mode.state));
    if (isSerious || mode.marks.length > 0) modes.push({ ...mode, probability, isSerious });
  }
  return { modes, best: searched.find((x) => target.isFeasible?.(x) ?? true) };

  function persists({ marks, bound }: Mode, ends: readonly Spins[]): boolean {
    const isStill = (x: Spins): boolean =>
      marks.length > 0 ? holds(chain, x, marks) : seen.boundAtLevel(target.logProb(x)) <= bound;
    return ends.length > 0 && 2 * ends.filter(isStill).length >= ends.length;
  }
}

class Finds {
  readonly modes: Mode[] = [];
  /** How often each set of rare values has come up. */
  private readonly times = new Map<string, number>();

  constructor(
    private readonly chain: HeatBath,
    private readonly seen: Seen,
    private readonly random: Random,
  ) {}

  /** Each cluster on its own, since an unlikely one would hide the others, and then what is left. */
  examine(departure: Departure): void {
    const { chain, seen } = this;
    const { sites, state } = departure;
    const hasRare = (some: readonly number[]): boolean => this.rareIn(state, some).length > 0;
    const clusters = hasRare(sites)
      ? clustersOf(chain, departure).filter((cluster) => cluster.length > 1 && hasRare(cluster))
      : [];
    for (const cluster of clusters) {
      if (chain.allowance.left > 0 && this.isNew(state, cluster)) this.weigh(departure, cluster);
    }
    const clustered = new Set(clusters.flat());
    const rest = sites.filter((site) => !clustered.has(site));
    if (this.rareIn(state, rest).length > 2) {
      if (this.isNew(state, rest)) this.weigh(departure, rest);
    } else if (sites.length > 1 && !clusters.some(({ length }) => 2 * length > sites.length)) {
      const isUnusual = seen.boundAtLevel(chain.target.logProb(state)) < UNUSUAL_LEVEL;
      if (isUnusual && this.isFresh('level')) this.weigh(departure, sites);
    }
  }

  private rareIn(state: Spins, sites: readonly number[]): Seen['rare'] {
    return sites
      .map((site): [number, number] => [site, this.chain.space.valueAt(state, site)])
      .filter(([site, value]) => this.seen.isRare(site, value));
  }

  private isNew(state: Spins, sites: readonly number[]): boolean {
    const rare = this.rareIn(state, sites).sort(([a], [b]) => a - b);
    return this.isFresh(rare.join(' '));
  }

  private isFresh(key: string): boolean {
    const times = this.times.get(key) ?? 0;
    this.times.set(key, times + 1);
    return times < TIMES_WEIGHED;
  }

  private weigh(departure: Departure, sites: readonly number[]): void {
    const { chain, seen, random } = this;
    const { base, state } = departure;
    const region = regionOf(chain, base, withChanges(departure, sites), sites);
    const changed = withChanges(departure, region);
    const mode = weigh(chain, seen, { base, changed, region }, this.rareIn(state, sites), random);
    if (mode) this.modes.push(mode);
  }
}
