// The weight of a mode, beside that of the chains. A sweep T from x to x′ has E[p(x′) / T(x′ | x)] = Z,
// so the mean of log p(x′) − log T(x′ | x) is a lower bound on the log of the mass that it can reach.
import type { Random, Spins } from '@cubewalk/core';
import type { HeatBath } from './heat-bath.js';
import type { Seen } from './seen.js';

export interface Mode {
  readonly state: Spins;
  /** Of this mode against all that the chains saw. A rough estimate, with the error of its noise. */
  readonly logOdds: number;
  readonly error: number;
  /** The most that the chains allow its probability to be. */
  readonly bound: number;
  /** In sweeps, and infinite where it was never left. */
  readonly lifetime: number;
  /** The values that it has and the chains seldom had, rarest first. With none, its log p tells it. */
  readonly marks: Seen['rare'];
  /** By entry, how far a marginal within it lies from the chains', where that is beyond chance. */
  readonly shifts: ReadonlyMap<number, number>;
}

const SWEEPS = { settling: 2, all: 24 };
const MAX_ESCAPES = 3;
/** A mode that is this much less likely than the chains' is not looked at for long. */
const NEGLIGIBLE = -15;
const CLEAR_SHIFT = 0.3;

interface Stay {
  readonly state: Spins;
  readonly logMass: number;
  readonly variance: number;
  readonly level: number;
  readonly lifetime: number;
  /** For each site of the region, its commonest value and that value's share. */
  readonly usual: { site: number; value: number; share: number }[];
}

export function holds(chain: Pick<HeatBath, 'space'>, x: Spins, marks: Seen['rare']): boolean {
  const held = marks.filter(([site, value]) => chain.space.valueAt(x, site) === value);
  return 2 * held.length >= marks.length;
}

/** Sweeps `region` alone. Nothing where `changed` soon falls back, or is like what the chains saw. */
export function weigh(
  chain: HeatBath,
  seen: Seen,
  { base, changed, region }: { base: Spins; changed: Spins; region: Int32Array },
  forced: Seen['rare'],
  random: Random,
): Mode | undefined {
  const glance = stay(chain, base, region, [], random, { sweeps: SWEEPS.settling + 1 });
  const floor = (glance?.logMass ?? -Infinity) + NEGLIGIBLE - Math.sqrt(4 * region.length);
  const there = stay(chain, changed, region, forced, random, { sweeps: SWEEPS.all, floor });
  if (!there) return undefined;

  const often = there.usual.filter(({ share }) => share >= 0.5);
  const boundBy = ({ site, value, share }: (typeof often)[0]): number =>
    seen.bound(site, value) / share;
  const rare = often.filter(({ site, value }) => seen.isRare(site, value));
  // In a large region, any state has a few rare values.
  const inRegion = new Set(region);
  const expected = seen.rare.reduce(
    (sum, [site, value]) => sum + (inRegion.has(site) ? seen.share(site, value) : 0),
    0,
  );
  const marks = rare.length > 3 * expected ? rare.sort((a, b) => boundBy(a) - boundBy(b)) : [];
  const bound = Math.min(
    marks.length > 0 ? boundBy(marks[0]) : 1,
    2 * region.length >= base.length ? seen.boundAtLevel(there.level) : 1,
  );
  const here = bound < 0.5 && stay(chain, base, region, [], random, { sweeps: SWEEPS.all });
  if (!here) return undefined;

  // The base itself may lie in a mode that is only a part of what the chains saw.
  const ofBase = here.usual
    .filter(({ share }) => share === 1)
    .reduce((least, { site, value }) => Math.min(least, seen.bound(site, value)), 1);
  const shifts = new Map<number, number>();
  for (const { site, value, share } of there.usual) {
    if (share - seen.share(site, value) < CLEAR_SHIFT) continue;
    for (let other = 0; other < chain.space.cardinality(site); other++) {
      const shift = (other === value ? share : 1 - share) - seen.share(site, other);
      if (other === value || shift < 0) shifts.set(seen.entry(site, other), Math.abs(shift));
    }
  }
  return {
    state: there.state,
    logOdds: there.logMass - here.logMass + Math.log(ofBase),
    error: Math.sqrt(there.variance + here.variance),
    bound,
    lifetime: there.lifetime,
    marks: marks.map(({ site, value }) => [site, value]),
    shifts,
  };
}

/** A chain that loses its `marks` starts again. Nothing where it often does, or sinks below `floor`. */
function stay(
  chain: HeatBath,
  start: Spins,
  region: Int32Array,
  marks: Seen['rare'],
  random: Random,
  { sweeps, floor = -Infinity }: { sweeps: number; floor?: number },
): Stay | undefined {
  const { space, target, x } = chain;
  const counts = Array.from(region, (site) => new Uint8Array(space.cardinality(site)));
  const [masses, levels]: number[][] = [[], []];
  let [escapes, state] = [0, start];
  chain.moveTo(start);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const logChance = chain.sweep(region, random);
    if (!holds(chain, x, marks)) {
      if (++escapes >= MAX_ESCAPES && 2 * escapes > sweep) return undefined;
      chain.moveTo(start);
    } else if (sweep >= SWEEPS.settling && (target.isFeasible?.(x) ?? true)) {
      masses.push(chain.logProb - logChance);
      levels.push(chain.logProb);
      region.forEach((site, k) => counts[k][space.valueAt(x, site)]++);
      if (masses.length === 2) state = x.slice();
      if (masses.length === 3 && Math.max(...masses) < floor) return undefined;
    }
  }
  const { length } = masses;
  if (length === 0) return undefined;
  const mean = masses.reduce((sum, mass) => sum + mass) / length;
  const squares = masses.reduce((sum, mass) => sum + (mass - mean) ** 2, 0);
  return {
    state,
    logMass: mean + Math.log(length / (sweeps - SWEEPS.settling)),
    variance: squares / length / Math.max(1, length - 1),
    level: levels.sort((a, b) => a - b)[length >> 1],
    lifetime: sweeps / escapes,
    usual: counts.map((own, k) => {
      const most = Math.max(...own);
      return { site: region[k], value: own.indexOf(most), share: most / length };
    }),
  };
}
