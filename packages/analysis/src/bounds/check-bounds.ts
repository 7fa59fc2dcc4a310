import { currentScore, isTarget, unknownName, type Kernel, type Model } from '@cubewalk/core';
import { largest } from '../dense/vectors.js';
import { lazy } from '../lazy.js';
import type { StateSpace } from '../states/state-space.js';
import { ADJUSTED } from './adjusted.js';
import { centralDifferences, scoreExtremes } from './score-constants.js';
import type { Facts, Quantity, Statement } from './statement.js';
import { UNADJUSTED } from './unadjusted.js';

/** One of the paper's bounds beside the exact value. A figure that cannot be had is `null`. */
export interface BoundCheck {
  readonly id: string;
  readonly quantity: Quantity;
  /** Whether all its hypotheses are known to hold. */
  readonly applies: boolean;
  /** The hypotheses that are not. */
  readonly unmet: string[];
  readonly bound: number | null;
  readonly exact: number | null;
  /** Whether exact ≤ bound, to rounding. It refutes the paper only where the bound applies. */
  readonly holds: boolean | null;
  /** The bound says nothing: a rate or a probability of 1 or more, or a distance of d or more. */
  readonly vacuous: boolean;
}

/** What the analysis has found. NaN stands for a figure that it cannot give, here and in `Facts`. */
export interface Findings {
  margin(): number;
  proposalMargin(): number;
  readonly wasserstein: number;
  readonly rejected?: Float64Array;
}

/** The statements that the kernel lists, or an error for an id that the paper does not have. */
export function statementsFor({ bounds = [] }: Kernel): [string, Statement][] {
  const known = new Map(Object.entries({ ...UNADJUSTED, ...ADJUSTED }));
  return bounds.map((id) => {
    const statement = known.get(id);
    if (!statement) throw unknownName('bound', id, [...known.keys()]);
    return [id, statement];
  });
}

const ROUNDING = 1e-12;

export function checkBounds(
  space: StateSpace,
  model: Model,
  kernel: Kernel,
  findings: Findings,
): BoundCheck[] {
  const facts = factsOf(space, model, kernel, findings);
  return statementsFor(kernel).map(([id, statement]) => {
    const hypotheses = statement.hypotheses(facts, id);
    const unmet = hypotheses.filter(([, met]) => !met).map(([text]) => text);
    const { quantity } = statement;
    const { bound, exact, holds, vacuous } = compare(
      quantity,
      statement.value(facts),
      facts,
      findings,
    );
    return {
      id,
      quantity,
      applies: unmet.length === 0,
      unmet,
      bound: Number.isFinite(bound) ? bound : null,
      exact: Number.isFinite(exact) ? exact : null,
      holds: Number.isNaN(bound) || Number.isNaN(exact) ? null : holds,
      vacuous,
    };
  });
}

function compare(
  quantity: Quantity,
  value: number,
  facts: Facts,
  findings: Findings,
): { bound: number; exact: number; holds: boolean | null; vacuous: boolean } {
  const below = (exact: number): boolean => exact <= value + ROUNDING;
  switch (quantity) {
    case 'contraction': {
      // Margins are compared, since at small η both rates round to 1.
      const margin = findings.margin();
      const holds = margin >= value - 1e-9 * Math.abs(value);
      return { bound: 1 - value, exact: 1 - margin, holds, vacuous: value <= 0 };
    }
    case 'wasserstein': {
      const exact = findings.wasserstein;
      return { bound: value, exact, holds: below(exact), vacuous: value >= facts.d };
    }
    case 'rejection': {
      const exact = facts.worstRejection;
      return { bound: value, exact, holds: below(exact), vacuous: value >= 1 };
    }
    case 'acceptance-lipschitz': {
      // The paper leaves the coupling open, so the verdict is given only if all couplings share it.
      const { least, most } = facts.acceptanceChange;
      const holds = below(least) === below(most) ? below(most) : null;
      return { bound: value, exact: least, holds, vacuous: value >= 1 };
    }
  }
}

function factsOf(space: StateSpace, model: Model, kernel: Kernel, findings: Findings): Facts {
  const d = space.dimension;
  const unknown = { beta1: NaN, beta2: NaN, leastAlignment: NaN };
  const { score, eta = NaN } = kernel;
  const { rejected } = findings;
  const proposalMargin = lazy(findings.proposalMargin);
  return {
    d,
    eta,
    siteRate: 'schedule' in kernel ? (kernel.activity ?? 1) / d : Math.exp(-2 / eta),
    score: score ? scoreExtremes(space, score) : unknown,
    glauber: isTarget(model) ? scoreExtremes(space, centralDifferences(model)) : unknown,
    get proposalMargin() {
      return proposalMargin();
    },
    worstRejection: rejected ? largest(rejected) : NaN,
    acceptanceChange: rejected ? acceptanceChange(space, rejected) : { least: NaN, most: NaN },
    kernelClaims: (id) => kernel.bounds?.includes(id) ?? false,
    scoreClaims: (id) => Boolean(score && currentScore(score).bounds?.includes(id)),
  };
}

/** |E A − E A′| ≤ E|A − A′| ≤ E(1 − A) + E(1 − A′). */
function acceptanceChange(space: StateSpace, rejected: Float64Array): Facts['acceptanceChange'] {
  let least = 0;
  let most = 0;
  rejected.forEach((here, state) => {
    for (const neighbour of space.above(state)) {
      least = Math.max(least, Math.abs(here - rejected[neighbour]));
      most = Math.max(most, Math.min(1, here + rejected[neighbour]));
    }
  });
  return { least, most };
}
