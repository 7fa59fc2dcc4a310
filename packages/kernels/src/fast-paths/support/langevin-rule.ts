import { InputError, requirePositive, softplus } from '@cubewalk/core';

/** −2/η, the logit of a flip that the score neither helps nor hinders. */
export function baseLogit(eta: number): number {
  requirePositive('The step size eta', eta);
  return -2 / eta;
}

/** Which of the four Langevin kernels. */
export interface LangevinForm {
  /** 1 for DULA and DMALA, 2 for DUPS and DMAPS. It is also the weight of the score in a logit. */
  readonly stages: 1 | 2;
  readonly adjusted: boolean;
}

export interface LangevinRule extends LangevinForm {
  /** −2/η. */
  readonly base: number;
}

/** A rule whose score depends on each site's flip gain alone. */
export interface LocalRule extends LangevinRule {
  alignment(flipGain: number): number;
}

/** At this rate a site stays put with probability 4e-18, which no 53-bit draw can tell from 0. */
export const SURE_RATE = 40;

/** −log(1 − p), for the probability p that the score's stage flips a site with this xᵢsᵢ. */
export function flipRate({ base, stages }: LangevinRule, alignment: number): number {
  return softplus(base - stages * alignment);
}

export function undefinedRate(site: number): InputError {
  return new InputError(
    `The flip probability of site ${site} is NaN. ` +
      "Check that the score's alignment and the target's updates give numbers in every state.",
  );
}
