import {
  factorEntry,
  allGains,
  counted,
  defineTarget,
  factorGraphLogProb,
  pairTablesTarget,
  pairwiseTarget,
  stateSpace,
  type Model,
  type Spins,
  type Target,
} from '@cubewalk/core';
import { asPairTables } from './as-pair-tables.js';
import { asPairwise } from './as-pairwise.js';
import { asTables } from './as-tables.js';
import { type Factors } from './factors.js';
import { penalise, type Penalised, type PenaltySettings } from './penalty.js';
import { FactorTracker, incidenceOf, sharingGraph, type Incidence } from './tracker.js';

/** A target that keeps what it was made from, so that `clamp` can make it anew. */
export interface FactorTarget extends Target {
  readonly source: {
    readonly factors: Factors;
    readonly settings: PenaltySettings;
    readonly penalty?: string;
    /** What the factors gave. A copy with another of these is no longer theirs. */
    readonly methods: Pick<Target, (typeof METHODS)[number]>;
  };
}

const METHODS = ['logProb', 'gradient', 'isFeasible'] as const;

export function hasFactors(model: Model): model is FactorTarget {
  const methods = (model as Partial<FactorTarget>).source?.methods;
  return methods !== undefined && METHODS.every((key) => methods[key] === (model as Target)[key]);
}

/** The sum of the factors. Where it is −∞, a penalty takes its place. */
export function factorTarget(
  exact: Factors,
  { temperature, penalty }: PenaltySettings = {},
): FactorTarget {
  const settings = { temperature, penalty };
  const incidence = incidenceOf(exact);
  const penalised = penalise(exact, incidence, settings);
  const factors = penalised?.factors ?? exact;
  const { slotStarts, sites, strides, valueStarts, values } = factors;
  const target = defineTarget<Target>({
    dimension: factors.dimension,
    multilinear: true,
    ...(factors.cardinalities ? categoricalMembers : spinMembers)(factors, incidence),
    // A pairwise form would smear the penalties' rounding over the feasible states.
    logProb: (x) => factorGraphLogProb(factors, x),
    factorGraph: { slotStarts, sites, strides, valueStarts, values, barred: penalised?.barred },
    factors: () => asTables(exact),
    isFeasible:
      penalised &&
      ((x) =>
        penalised.constraints.every((f) => exact.values[factorEntry(exact, f, x)] > -Infinity)),
  });
  const inWords = penalised && penaltyInWords(penalised);
  return { ...target, source: { factors: exact, settings, penalty: inWords, methods: target } };
}

/**
 * The finite penalty that stands in for p = 0, in words for the user, of a model that comes from
 * `readModel` or `clamp`. Clamping chooses it anew. Nothing where there is none.
 */
export function describePenalty(model: Model): string | undefined {
  return hasFactors(model) ? model.source.penalty : undefined;
}

function penaltyInWords({ constraints, penalties }: Penalised): string {
  const figures = new Set(
    penalties.map((penalty) => Number(penalty < 100 ? penalty.toPrecision(3) : penalty.toFixed())),
  );
  return `${counted(constraints.length, 'hard constraint')}, sampled with a penalty of ${[...figures].join(' to ')} in log p for each broken one`;
}

function categoricalMembers(factors: Factors, incidence: Incidence): Partial<Target> {
  const { cardinalities = [] } = factors;
  const pairTables = asPairTables(factors, incidence);
  if (pairTables)
    return {
      cardinalities,
      pairTables,
      gradient: pairTablesTarget(cardinalities, pairTables).gradient,
    };
  const trackValues = (x: Spins): FactorTracker => new FactorTracker(factors, incidence, x);
  return {
    cardinalities,
    trackValues,
    graph: sharingGraph(factors, incidence),
    gradient: (x, out) => allGains(trackValues(x), stateSpace(factors), out),
  };
}

function spinMembers(factors: Factors, incidence: Incidence): Partial<Target> {
  const pairwise = asPairwise(factors);
  if (pairwise) return { pairwise, gradient: pairwiseTarget(pairwise).gradient };
  const track = (x: Spins): FactorTracker => new FactorTracker(factors, incidence, x);
  return {
    track,
    graph: sharingGraph(factors, incidence),
    gradient(x, out) {
      const tracker = track(x);
      for (let i = 0; i < x.length; i++) out[i] = (-x[i] * tracker.flipGain(i)) / 2;
    },
  };
}
