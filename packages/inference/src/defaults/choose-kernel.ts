import {
  hasCheapUpdates,
  InputError,
  isTarget,
  modelName,
  ownDenoiser,
  requireTarget,
  type Kernel,
  type KernelChoice,
  type Model,
  type Registry,
  type Spec,
} from '@cubewalk/core';
import {
  etaTuner,
  fixedSetting,
  OPENING_SWEEPS,
  parseSpec,
  withBlackBoxOpening,
  withOpening,
  type KernelFamily,
  type Tuner,
} from '@cubewalk/core/internal';
import { hasFastBlockGibbs } from '@cubewalk/kernels/internal';
import type { SamplerChoice } from '../engine/chains.js';
import { clusterOpening } from './cluster-moves.js';
import { withTempering } from './with-tempering.js';

export interface KernelOptions {
  /**
   * @default 'gibbs-sweep', 'block-gibbs' for an RBM, or 'dmala' for a target with a gradient but no cheap updates
   * @example 'dmaps'
   */
  readonly kernel?: Spec;
  /**
   * @default 'glauber', or 'stein' where that is far cheaper
   * @example 'gibbs'
   */
  readonly score?: Spec;
  /**
   * The step size.
   * @default 'auto', for a kernel that needs one
   * @example 0.5
   */
  readonly eta?: number | 'auto';
  /**
   * Run the kernel on a ladder of temperatures, which tunes itself in warm-up.
   * @default false
   */
  readonly tempering?: boolean;
}

export interface ChosenKernel {
  /** With the defaults filled in. */
  readonly kernel: Spec;
  readonly score: Spec | null;
  readonly eta: number | 'auto' | null;
  readonly exact: boolean;
  readonly isIndependent: boolean;
  readonly tuner: Tuner<SamplerChoice>;
}

/** Any η shows a kernel's form and traits. A small one is allowed for every kernel. */
export const TRIAL_ETA = 0.1;
const SWEEP = { kernel: 'gibbs-sweep' };

export function chooseKernel(
  registry: Registry,
  model: Model,
  { tempering, ...wanted }: KernelOptions,
  chains: number,
  timeLimit?: number,
): ChosenKernel {
  if (tempering) requireTarget(model, 'Tempering');
  const kernel = wanted.kernel ?? defaultKernel(model, { ...wanted, tempering });
  const { takes } = registry.entry('kernels', kernel);
  const score = wanted.score ?? (takes?.score ? defaultScore(model) : null);
  const eta = wanted.eta ?? (takes?.eta === 'required' ? 'auto' : null);
  const choice = { kernel, score, eta: eta === 'auto' ? TRIAL_ETA : eta };
  const trial = registry.createKernel(choice, model);
  if (tempering && !trial.exact) {
    throw new InputError(
      `Tempering needs an exact kernel, but "${parseSpec(kernel).name}" is biased. ` +
        'Take gibbs-sweep, dmala or dmaps, or leave --tempering out.',
    );
  }
  if (tempering && trial.keepsFeasible && isTarget(model) && model.isFeasible) {
    throw new InputError(
      `Tempering has to break hard constraints on its hot rungs, which "${parseSpec(kernel).name}" ` +
        'never does. Take gibbs-sweep, or leave --tempering out.',
    );
  }
  const at = (step: number): Kernel => registry.createKernel({ ...choice, eta: step }, model);
  const own =
    eta === 'auto'
      ? autoEta(choice, { trial, at, timeLimit }, chains)
      : fixedSetting<KernelChoice>(choice);
  const opening = needsOpening(trial) ? SWEEP : clusterOpening(registry, kernel);
  const opened = opening ? withOpening(own, opening, OPENING_SWEEPS) : own;
  const tuner = tempering
    ? withTempering(registry, model, { choice, chains, first: eta === 'auto' ? opened : undefined })
    : opened;
  return {
    kernel,
    score,
    eta,
    exact: trial.exact === true,
    isIndependent: trial.independent === true,
    tuner,
  };
}

function autoEta(choice: KernelChoice, family: KernelFamily, chains: number): Tuner<KernelChoice> {
  const etas = etaTuner(family, chains, `Kernel "${parseSpec(choice.kernel).name}"`);
  const tuner: Tuner<KernelChoice> = {
    shares: etas.shares,
    minSteps: etas.minSteps,
    watchedChains: etas.watchedChains,
    next: (done) => ({
      ...choice,
      eta: etas.next(done.map((phase) => ({ ...phase, setting: phase.setting.eta as number }))),
    }),
  };
  return withBlackBoxOpening(tuner, family, SWEEP);
}

/**
 * Far from equilibrium, a proposal flips every ill-placed site at once, and can be rejected for
 * ever. A few sweeps, where they are cheap, bring the chains to where proposals work.
 */
function needsOpening(kernel: Kernel): boolean {
  return 'proposal' in kernel && hasCheapUpdates(kernel.target) && !kernel.target.cheapGradient;
}

function defaultKernel(model: Model, { score, eta, tempering }: KernelOptions): string {
  if (!isTarget(model)) {
    throw new InputError(
      `No exact kernel can run, since ${modelName(model)} is known only by its score. ` +
        'Choose a biased one with its step size, such as --kernel dups --eta 0.5.',
    );
  }
  if (model.gradient && !hasCheapUpdates(model)) return 'dmala';
  const kernel = !tempering && hasFastBlockGibbs(model) ? 'block-gibbs' : 'gibbs-sweep';
  if (score !== undefined || eta !== undefined) {
    throw new InputError(
      `The default kernel for this target, ${kernel}, takes no score and no eta. ` +
        'Name one that does, such as --kernel dmaps.',
    );
  }
  return kernel;
}

/** Without cheap updates, the Glauber score costs d evaluations of log p, and a gradient about one. */
export function defaultScore(model: Model): string {
  if (!isTarget(model)) return ownDenoiser(model) ? 'denoiser' : 'stein';
  return model.gradient && (model.cheapGradient || !hasCheapUpdates(model)) ? 'stein' : 'glauber';
}
