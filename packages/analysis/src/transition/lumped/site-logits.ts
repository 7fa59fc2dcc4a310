import { InputError, showState, type Spins } from '@cubewalk/core';

const ROUNDING = 1e-9;

/**
 * The flip logits of a +1 spin and of a −1 spin, from those of all sites of `x`, whose +1 spins
 * come first. Sites that differ disprove the declared symmetry.
 */
export function logitsBySpin(x: Spins, logits: Float64Array): { up: number; down: number } {
  const up = logits[0];
  const down = logits[x.length - 1];
  logits.forEach((logit, site) => {
    const [twin, expected] = x[site] > 0 ? [0, up] : [x.length - 1, down];
    const scale = 1 + Math.min(Math.abs(logit), Math.abs(expected));
    if (logit === expected || Math.abs(logit - expected) <= ROUNDING * scale) return;
    throw new InputError(
      `The target is declared exchangeable and the kernel symmetric, but at state ${showState(x)} ` +
        `the like sites ${site} and ${twin} flip with logits ${logit} and ${expected}. ` +
        'Remove the declaration that is wrong.',
    );
  });
  return { up, down };
}
