// Ways to reach states that the chains may not have: by a short search, and by forcing rare values.
import { Random, type Spins } from '@cubewalk/core';
import type { HeatBath } from './heat-bath.js';
import type { Seen } from './seen.js';

/** A chain was taken elsewhere and released, and at `sites` it has not come back. */
export interface Departure {
  /** A state of the chains. */
  readonly base: Spins;
  readonly state: Spins;
  readonly sites: number[];
}

/** A quench finds modes that are deep and narrow, which slow cooling passes by. */
const QUENCH = [1e6, 1e6, 1e6, 1e6];
const COOLING = [0.3, 0.5, 0.7, 1, 1.5, 2.5, 1e6];
const SEARCHES = 16;
const KEPT_STATES = 4;
const SWEEPS = { held: 5, released: 3, afterSearch: 8 };
/** The shares of all rare values that are first forced at once, for modes that no one value leads to. */
const DENSITIES = [1, 0.5, 0.2];
/**
 * One forced site cannot turn a tight group, unless its pull on the others is made stronger for
 * the first sweeps. Each cycle through the rare values has its own factor.
 */
const PULLS = [3, 1, 6, 2, 4, 1, 10, 2, 3, 6];
const PULLING_SWEEPS = 2;
/** Of what is left, for the search, and for forcing each rare value once. The rest weighs the finds. */
const SHARES = { search: 0.2, forcing: 0.5 };

const allSites = ({ x }: HeatBath): Int32Array => Int32Array.from(x.keys());
const differences = (a: Spins, b: Spins): number[] => [...a.keys()].filter((i) => a[i] !== b[i]);

/** The best states of a few quenches and short anneals, best first. */
export async function search(chain: HeatBath, seen: Seen, random: Random): Promise<Spins[]> {
  const { allowance, space } = chain;
  const [sites, reserve] = [allSites(chain), (1 - SHARES.search) * allowance.left];
  const found = new Map<string, { logProb: number; state: Spins }>();
  for (let k = 0; k < SEARCHES && allowance.left > reserve; k++) {
    chain.moveTo(k === 0 ? seen.states[0] : space.uniform(random));
    for (const beta of k % 4 === 3 ? COOLING : QUENCH) chain.sweep(sites, random, { beta });
    const { logProb, x } = chain;
    found.set(`${logProb.toPrecision(8)} ${x.subarray(0, 16)}`, { logProb, state: x.slice() });
    await allowance.breathe();
  }
  const best = [...found.values()].sort((a, b) => b.logProb - a.logProb);
  return best.slice(0, KEPT_STATES).map(({ state }) => state);
}

/** Runs chains from such states, each beside one from a state of the run. */
export function* releases(
  chain: HeatBath,
  seen: Seen,
  starts: readonly Spins[],
  random: Random,
): Generator<Departure> {
  const [sites, base, stream] = [allSites(chain), seen.states[0], nextStream(random)];
  function from(start: Spins): Spins {
    chain.moveTo(start);
    const own = new Random(stream);
    for (let k = 0; k < SWEEPS.afterSearch; k++) chain.sweep(sites, own);
    return chain.x.slice();
  }
  const usual = from(base);
  for (const start of starts) {
    const state = from(start);
    yield { base, state, sites: differences(usual, state) };
  }
}

/** Forces rare values, relaxes the other sites around them, and releases them. */
export function* forcings(chain: HeatBath, seen: Seen, random: Random): Generator<Departure> {
  const [sites, held] = [allSites(chain), new Uint8Array(chain.x.length)];
  const { allowance } = chain;
  const visitsEach = sites.length * (SWEEPS.held + SWEEPS.released + 0.5);
  for (let cycle = 0; cycle < PULLS.length && seen.rare.length > 0; cycle++) {
    const [base, stream] = [seen.states[cycle % seen.states.length], nextStream(random)];
    chain.moveTo(base);
    const pull = { usual: chain.allGains(), factor: PULLS[cycle] };
    function probe(forced: Seen['rare']): Spins {
      chain.moveTo(base);
      held.fill(0);
      for (const [site, value] of forced) {
        chain.set(site, value);
        held[site] = 1;
      }
      const own = new Random(stream);
      for (let k = 0; k < SWEEPS.held; k++)
        chain.sweep(sites, own, {
          held,
          pull: forced.length > 0 && k < PULLING_SWEEPS ? pull : undefined,
        });
      for (let k = 0; k < SWEEPS.released; k++) chain.sweep(sites, own);
      return chain.x.slice();
    }
    const usual = probe([]);
    const rare = shuffled(seen.rare, random);
    const affordable = Math.ceil((SHARES.forcing * allowance.left) / visitsEach);
    const count = Math.min(rare.length, Math.max(1, affordable));
    const batches = [
      ...DENSITIES.map((density) => rare.filter(() => random.uniform() < density)),
      ...Array.from({ length: count }, (_, k) =>
        rare.slice((k * rare.length) / count, ((k + 1) * rare.length) / count),
      ),
    ];
    for (const forced of batches.filter(({ length }) => length > 0)) {
      const state = probe(forced);
      yield { base, state, sites: differences(usual, state) };
    }
  }
}

function nextStream(random: Random): Uint32Array {
  return new Uint32Array(4).map(() => random.int32());
}

function shuffled<T>(items: readonly T[], random: Random): T[] {
  const copy = [...items];
  for (let k = copy.length - 1; k > 0; k--) {
    const other = random.below(k + 1);
    [copy[k], copy[other]] = [copy[other], copy[k]];
  }
  return copy;
}
