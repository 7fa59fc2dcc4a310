// Modes that a short search finds, each with a lower bound on its share of Z.
import {
  checkedLogProb,
  drawByLogits,
  logSumExp,
  Random,
  softplus,
  stateSpace,
  trackValues,
  type HiddenLayer,
  type Spins,
  type Target,
} from '@cubewalk/core';

export interface FoundMode {
  readonly state: Spins;
  readonly logMass: number;
}

export interface Found {
  readonly modes: readonly FoundMode[];
  /** log Z is at least this. */
  readonly bound: number;
}

const BOUND = { sweeps: 2, draws: 12, errors: 4 };
/** Climbs among a machine's hidden states: at most so many, with so many terms in all. */
const CLIMBS = { count: 64, terms: 1e7, followed: 4 };

/** From the corners, a mirror image, a random state and a machine's hidden units, while there is time. */
export function searchModes(target: Target, end: Spins, deadline: number): Found {
  const [space, random] = [stateSpace(target), Random.fromSeed('bound')];
  const top = (site: number): number => space.cardinality(site) - 1;
  const { hiddenLayer } = target;
  const climbed = hiddenLayer?.power === 1 ? hiddenModes(hiddenLayer, random, deadline) : [];
  const starts = [
    end.map(() => space.encode(0)),
    end.map((_, site) => space.encode(top(site))),
    end.map((_, site) => space.encode(top(site) - space.valueAt(end, site))),
    space.uniform(random),
    ...climbed.slice(0, CLIMBS.followed).map(({ state }) => state),
  ];
  const near = starts.flatMap((x) =>
    performance.now() < deadline ? modeNear(target, x, random) : [],
  );
  // The masses of hidden states add up, but they count the infeasible states too.
  const apart = target.isFeasible ? [] : climbed;
  const massOf = ({ logMass }: FoundMode): number => logMass;
  const bound = Math.max(logSumExp(apart.map(massOf)), ...near.map(massOf));
  return { modes: [...near, ...apart], bound };
}

const log2cosh = (field: number): number => softplus(2 * field) - field;

/**
 * The hidden states that single flips climb to, best first, with the visible units summed out. One such
 * flip moves all visible units at once, and so crosses barriers that hold any chain.
 */
function hiddenModes(layer: HiddenLayer, random: Random, deadline: number): FoundMode[] {
  const { constant, visibleBias, hiddenBias, weights } = layer;
  const hidden = hiddenBias.length;
  const found = new Map<string, FoundMode>();
  let terms = 0;
  const mayGoOn = (): boolean => terms < CLIMBS.terms && performance.now() < deadline;
  for (let climb = 0; climb < CLIMBS.count && mayGoOn(); climb++) {
    const y = new Int8Array(hidden).map(() => [-1, 1][climb] ?? random.spin());
    const fields = visibleBias.map((bias, i) =>
      y.reduce((sum, spin, j) => sum + spin * weights[i * hidden + j], bias),
    );
    let ofVisible = fields.reduce((sum, field) => sum + log2cosh(field), 0);
    for (let j = 0, unmoved = 0; unmoved < hidden && mayGoOn(); j = (j + 1) % hidden, unmoved++) {
      let flipped = 0;
      for (let i = 0; i < fields.length; i++)
        flipped += log2cosh(fields[i] - 2 * y[j] * weights[i * hidden + j]);
      terms += fields.length;
      if (!(flipped - ofVisible > 2 * y[j] * hiddenBias[j])) continue;
      for (let i = 0; i < fields.length; i++) fields[i] -= 2 * y[j] * weights[i * hidden + j];
      [y[j], ofVisible, unmoved] = [-y[j], flipped, 0];
    }
    found.set(y.join(), {
      state: Int8Array.from(fields, (field) => (field > 0 ? 1 : -1)),
      logMass: hiddenBias.reduce((sum, bias, j) => sum + bias * y[j], constant + ofVisible),
    });
  }
  return [...found.values()].sort((a, b) => b.logMass - a.logMass);
}

/**
 * The mode that a few sweeps lead to. Its bound is E log p − E log q, for the
 * independent sites q that have their conditional laws there. A narrow mode makes it tight.
 */
function modeNear(target: Target, from: Spins, random: Random): FoundMode {
  const [space, x] = [stateSpace(target), from.slice()];
  const state = trackValues(target, x);
  const laws = Array.from(x, (_, site) => new Float64Array(space.cardinality(site)));
  for (let sweep = 0; sweep < BOUND.sweeps; sweep++) {
    laws.forEach((gains, site) => {
      state.gains(site, gains);
      state.set(site, Math.max(0, gains.indexOf(Math.max(...gains))));
    });
  }
  const totals = laws.map(logSumExp);
  const terms = Array.from({ length: BOUND.draws }, () => {
    let logQ = 0;
    const y = Int8Array.from(laws, (gains, site) => {
      const value = drawByLogits(gains.slice(), gains.length, random.uniform());
      logQ += gains[value] - totals[site];
      return space.encode(value);
    });
    return (target.isFeasible?.(y) ?? true) ? checkedLogProb(target, y) - logQ : -Infinity;
  });
  const mean = terms.reduce((sum, term) => sum + term) / terms.length;
  const variance = terms.reduce((sum, term) => sum + (term - mean) ** 2, 0) / (terms.length - 1);
  const own = (target.isFeasible?.(x) ?? true) ? checkedLogProb(target, x) : -Infinity;
  const bound = mean - BOUND.errors * Math.sqrt(variance / terms.length) || -Infinity;
  return { state: x, logMass: Math.max(own, bound) };
}
