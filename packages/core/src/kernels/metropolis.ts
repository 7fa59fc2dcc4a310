import type { GeneralStage, MetropolisKernel, TwoStageKernel } from '../contracts/kernel.js';
import type { Model, Spins } from '../contracts/target.js';
import { InputError } from '../errors.js';
import { showState } from '../states/spins.js';
import { requireTarget } from '../targets/define.js';
import { generalStage } from './stage.js';

/**
 * Makes any two-stage proposal exact. Having drawn z ~ u(·|x) and x′ ~ v(·|z), it moves to x′ with
 * probability
 *
 *     A = min{1, p(x′) u(z′|x′) v(x|z′) / (p(x) u(z|x) v(x′|z))}.
 *
 * z′ = z is the paper's A_z. A one-stage proposal has z = x and z′ = x′: Metropolis–Hastings.
 */
export function metropolis(proposal: TwoStageKernel, target: Model): MetropolisKernel {
  return {
    proposal,
    target: requireTarget(target, 'A Metropolis-adjusted kernel, to accept or reject a move,'),
    exact: true,
    symmetric: proposal.symmetric,
    score: proposal.score,
    eta: proposal.eta,
    bounds: ['theorem-9'],
  };
}

/** A proposal's two stages, ready to be drawn from and weighed. */
export class Proposal {
  readonly u: GeneralStage;
  readonly v: GeneralStage;

  constructor(
    private readonly kernel: TwoStageKernel,
    dimension: number,
    asGeneral = generalStage,
  ) {
    this.u = asGeneral(kernel.u, dimension);
    this.v = asGeneral(kernel.v, dimension);
  }

  /** A, given the `gain` log p(x′) − log p(x). */
  acceptance(x: Spins, z: Spins, proposed: Spins, gain: number): number {
    const logRatio = gain + this.logReversalRatio(x, z, proposed);
    if (Number.isNaN(logRatio)) throw undefinedAcceptance(x, proposed);
    return Math.exp(Math.min(0, logRatio));
  }

  /** log [u(z′|x′) v(x|z′) / (u(z|x) v(x′|z))]: all of A's ratio but p(x′) / p(x). */
  logReversalRatio(x: Spins, z: Spins, proposed: Spins): number {
    const { kernel, u, v } = this;
    const back = kernel.reverseAuxiliary?.(x, z, proposed) ?? (kernel.u ? z : proposed);
    const forward = u.logProb(x, z) + v.logProb(z, proposed);
    return u.logProb(proposed, back) + v.logProb(back, x) - forward;
  }
}

export function undefinedAcceptance(x: Spins, proposed: Spins): InputError {
  return new InputError(
    `The acceptance probability from ${showState(x)} to ${showState(proposed)} is NaN. ` +
      "Check that each stage's logProb is a number, and finite for the moves that it draws.",
  );
}
