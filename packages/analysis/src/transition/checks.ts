import {
  InputError,
  showState,
  type GeneralStage,
  type SingleSiteKernel,
  type Spins,
  type Tracker,
} from '@cubewalk/core';

/** Leaves room for a stage whose logs are differences of large numbers. */
const MASS_TOLERANCE = 1e-6;

export function checkedStageLogProb(stage: GeneralStage, from: Spins, to: Spins): number {
  const logProb = stage.logProb(from, to);
  if (logProb < Infinity) return logProb;
  throw new InputError(
    `A stage's logProb is ${logProb} from ${showState(from)} to ${showState(to)}. ` +
      'It must be a number, and -Infinity for a move that cannot happen.',
  );
}

export function requireUnitMass(mass: number, from: Spins): void {
  if (Math.abs(mass - 1) <= MASS_TOLERANCE) return;
  throw new InputError(
    `A stage's probabilities out of state ${showState(from)} sum to ${mass}, not 1. ` +
      'Its logProb must be normalised, and cover staying in place too.',
  );
}

export function checkedSiteLogit(kernel: SingleSiteKernel, state: Tracker, site: number): number {
  const logit = kernel.flipLogit(state, site);
  if (typeof logit === 'number' && !Number.isNaN(logit)) return logit;
  throw new InputError(
    `The kernel's flipLogit is ${logit} for site ${site} at state ${showState(state.spins)}. ` +
      'It must be a number, and -Infinity for a flip that cannot happen.',
  );
}

/** The chance that one move visits a site at all. */
export function activityOf({ schedule, activity = 1 }: SingleSiteKernel): number {
  if (schedule !== 'random') return 1;
  if (activity >= 0 && activity <= 1) return activity;
  throw new InputError(`A kernel's activity is a probability, so it cannot be ${activity}.`);
}
