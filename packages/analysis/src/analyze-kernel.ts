import { currentModel, isTarget, type Kernel, type Model } from '@cubewalk/core';
import { currentKernel, probeModel } from '@cubewalk/core/internal';
import { checkBounds, statementsFor, type BoundCheck } from './bounds/check-bounds.js';
import { scoreExtremes } from './bounds/score-constants.js';
import { exponentials } from './dense/logs.js';
import { dot, indexOfLargest } from './dense/vectors.js';
import { contractionMargin } from './bounds/contraction.js';
import { lawFigures, NO_LAW, type LawFigures } from './law-figures.js';
import { lazy } from './lazy.js';
import { silent, type OnProgress } from './progress.js';
import { explainGaps, timesOf, type RelaxationTimes } from './relaxation.js';
import { gapsOf } from './spectral/gaps.js';
import { analysisScope, LARGEST_FULL } from './states/scope.js';
import {
  fullSpace,
  logTargetLaw,
  magnetizationSpace,
  type Scope,
  type StateSpace,
} from './states/state-space.js';
import { equilibriumOf } from './stationary/equilibrium.js';
import { chainOf } from './transition/chain-of.js';
import type { MarkovChain } from './transition/markov-chain.js';

export interface AnalysisOptions {
  /**
   * Also find the contraction coefficient, which is d·2^(d−1) transport problems.
   * @default false
   */
  readonly contraction?: boolean;
  /**
   * Also check the paper's bounds that the kernel lists. Most need the contraction coefficient.
   * @default false
   */
  readonly bounds?: boolean;
  /** @default 'full' up to d = 12, and 'magnetization' above */
  readonly scope?: Scope;
  readonly onProgress?: OnProgress;
}

/** Plain JSON. A figure that is undefined or cannot be had is `null`. */
export interface Analysis extends RelaxationTimes, LawFigures {
  /** In `'magnetization'` the distances are exact, and the relaxation times are lower bounds. */
  readonly scope: Scope;
  /** The mean chance of acceptance at stationarity, for an adjusted kernel. */
  readonly acceptanceRate: number | null;
  /** The kernel's score's max ‖s‖∞, on spins. */
  readonly beta1: number | null;
  /** Its max ‖s(x) − s(y)‖∞ / ‖x − y‖₁. */
  readonly beta2: number | null;
  /** max W(t(·|x), t(·|y)) over neighbours x, y. */
  readonly contraction?: number | null;
  readonly bounds?: BoundCheck[];
  /** Over all states in the order of `stateAt`, or over the number of +1 spins. */
  readonly stationaryLaw: number[] | null;
  readonly warnings: string[];
}

/** How fast a kernel mixes and how far from the target it settles, with no Monte Carlo noise. */
export function analyzeKernel(
  givenModel: Model,
  givenKernel: Kernel,
  options: AnalysisOptions = {},
): Analysis {
  const model = currentModel(givenModel);
  const kernel = currentKernel(givenKernel, model);
  const { onProgress = silent } = options;
  const scope = analysisScope(model, kernel, options.scope);
  probeModel(model);
  if (options.bounds) statementsFor(kernel);
  const space = scope === 'full' ? fullSpace(model) : magnetizationSpace(model.dimension);
  const logTarget = isTarget(model) ? logTargetLaw(space, model) : undefined;
  const chain = chainOf(space, model, kernel, onProgress);
  const equilibrium = equilibriumOf(chain, logTarget ? indexOfLargest(logTarget) : 0, onProgress);
  const law = equilibrium && exponentials(equilibrium.logLaw);
  const gaps = equilibrium && gapsOf(chain, equilibrium, onProgress);
  const figures = equilibrium ? lawFigures(space, model, equilibrium.logLaw, logTarget) : NO_LAW;
  const { isCategorical } = space.states;
  const constants = kernel.score && !isCategorical ? scoreExtremes(space, kernel.score) : undefined;

  const margin = lazy(() => marginOf(space, kernel, () => chain, onProgress));
  const bounds = (): BoundCheck[] =>
    checkBounds(space, model, kernel, {
      margin,
      proposalMargin() {
        if (!('proposal' in kernel)) return NaN;
        const proposed = (): MarkovChain => chainOf(space, model, kernel.proposal, onProgress);
        return marginOf(space, kernel.proposal, proposed, onProgress);
      },
      // The bounds speak of the p that the kernel sees, with a penalty for each infeasible state.
      wasserstein: law && logTarget ? space.wasserstein(law, exponentials(logTarget)) : NaN,
      rejected: chain.acceptance?.rejected,
    });

  const accepted = chain.acceptance?.accepted;
  return {
    scope,
    ...timesOf(gaps),
    acceptanceRate: law && accepted ? Math.min(1, dot(law, 0, accepted, 0, law.length)) : null,
    ...figures,
    beta1: finite(constants?.beta1),
    beta2: finite(constants?.beta2),
    ...(options.contraction && { contraction: finite(1 - margin()) }),
    ...(options.bounds && { bounds: isCategorical ? [] : bounds() }),
    stationaryLaw: law ? Array.from(law) : null,
    warnings: [
      ...explainGaps(gaps),
      ...lawWarnings(kernel, figures, equilibrium?.logLaw),
      ...(scope !== 'full' && (options.contraction || options.bounds) ? [NO_CONTRACTION] : []),
      ...(isCategorical && options.bounds ? [NO_BOUNDS] : []),
    ],
  };
}

const NO_BOUNDS = "The paper's bounds are for variables of two values, so none was checked.";
const NO_CONTRACTION = `The contraction coefficient needs all states, and so d ≤ ${LARGEST_FULL}.`;

function marginOf(
  space: StateSpace,
  kernel: Kernel,
  chain: () => MarkovChain,
  onProgress: OnProgress,
): number {
  return space.scope === 'full' ? contractionMargin(space, kernel, chain, onProgress) : NaN;
}

function finite(value: number | undefined): number | null {
  return value !== undefined && Number.isFinite(value) ? value : null;
}

/** A bias above this is not rounding. */
const VISIBLE_BIAS = 1e-7;

function lawWarnings(kernel: Kernel, figures: LawFigures, logLaw?: Float64Array): string[] {
  const warnings: string[] = [];
  const transient = logLaw?.filter((log) => log === -Infinity).length;
  if (transient) {
    warnings.push(
      `The chain is reducible: it leaves ${transient} of its ${logLaw?.length} states for good.`,
    );
  }
  if (logLaw && !figures.marginals) warnings.push('The chain settles on no feasible state.');
  const bias = figures.totalVariation ?? 0;
  if (kernel.exact && bias > VISIBLE_BIAS) {
    warnings.push(
      `The kernel claims to be exact, but settles ${bias.toPrecision(3)} from the target in total variation.`,
    );
  }
  return warnings;
}
