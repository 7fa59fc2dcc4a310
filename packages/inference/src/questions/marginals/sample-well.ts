// The choice of a sampler, by short runs: the first whose chains agree gets the time that it needs.
import { factorsOf, InputError, isTarget, type Seed, type Spins } from '@cubewalk/core';
import { figure } from '@cubewalk/core/internal';
import { isBuiltInKernel } from '../../defaults/built-in-kernels.js';
import { clusterKernel, SWENDSEN_WANG } from '../../defaults/cluster-moves.js';
import { countdown } from '../../exact/try-elimination.js';
import type { PartTerms } from '../../problem/parts.js';
import type { Asked, Problem } from '../../problem/problem.js';
import { ownValues } from '../../problem/values.js';
import {
  sampleAndCheck,
  type CheckedRun,
  type SampleOptions,
  type SampleResult,
} from '../sample/sample.js';

export interface Sampled {
  readonly run: SampleResult;
  /** Why it is not by the default kernel alone. */
  readonly reason?: string;
}

/** The seconds of a first run, or at most these shares of the time. */
const TRIAL = { seconds: 1.5, share: 0.1, shareOfBlocks: 0.2 };
const SMALL_ERROR = 0.002;
/** Errors fall with the root of the time, but the first run's are rough. */
const MARGIN = 1.5;
const CHAINS = { plain: 16, clusters: 8, blocks: 8 };
/** A missed mode of these log odds is worth more than what the chains saw. */
const DOMINANT = 5;
const MORE_TIME = 'Allow more time with --time-limit.';
/** In place of that of `sample`, whose flags this command does not have. */
const ADVICE = {
  empty: MORE_TIME,
  infeasible: 'Raise --penalty, or allow more time with --time-limit.',
  disagree: `Do not trust these estimates. ${MORE_TIME}`,
  frozen: 'Compare the log p of that state with the result of logz.',
  short: `The error bars are rough. ${MORE_TIME}`,
  rejected: 'Use sample --kernel gibbs-sweep.',
};

export async function sampleWell(
  problem: Problem,
  { timeLimit = Infinity, seed, signal, onProgress }: PartTerms & { seed: Seed },
): Promise<Sampled> {
  const { model, registry } = problem;
  const clock = countdown(timeLimit, problem.seconds);
  const left = (): number => clock.left() as number;
  const all = left();
  const leads: Spins[] = [];
  async function run(options: Asked<SampleOptions>, seconds: number): Promise<CheckedRun> {
    const checked = await sampleAndCheck(
      { ...problem, seconds: 0 },
      {
        ...{
          ...options,
          seed,
          signal,
          timeLimit: Math.min(seconds, left()),
          advice: ADVICE,
          leads,
        },
        onProgress: ({ stage }) => onProgress?.({ stage, fraction: Math.min(1, 1 - left() / all) }),
      },
    );
    // Chains that agree only since they have lost a mode must not pass for better ones.
    if (checked.missed) leads.unshift(checked.missed.state);
    else if (!checked.result.converged) leads.push(...checked.lastStates);
    return checked;
  }
  /** A short run, and where nothing is wrong but its length, a longer one. */
  async function attempt(options: Asked<SampleOptions>, seconds: number): Promise<CheckedRun> {
    const first = await run(options, seconds);
    const { converged, standardErrors } = first.result;
    const worst = standardErrors.reduce<number>((most, error) => Math.max(most, error ?? 1), 0);
    if (signal?.aborted || !converged || worst <= SMALL_ERROR) return first;
    const longer = await run(options, MARGIN * seconds * (worst / SMALL_ERROR) ** 2);
    return signal?.aborted && longer.result.draws < first.result.draws ? first : longer;
  }
  const isDone = ({ converged }: SampleResult): boolean =>
    converged || Boolean(signal?.aborted) || left() < all / 4;

  const trial = Math.min(TRIAL.seconds, TRIAL.share * all);
  const plain = await attempt({ chains: CHAINS.plain }, trial);
  if (isDone(plain.result)) return { run: plain.result };

  const reason = `a short run of ${plain.result.kernel} did not converge`;
  if (clusterKernel(registry, model) && isBuiltInKernel(registry, SWENDSEN_WANG)) {
    // It redraws every site in each step, which serves the worst marginal better than wolff does.
    const { result } = await attempt({ kernel: SWENDSEN_WANG, chains: CHAINS.clusters }, 2 * trial);
    if (isDone(result)) return { run: result, reason };
  }

  const blocks =
    isTarget(model) &&
    factorsOf(model) &&
    (await attempt(
      { kernel: 'block-elimination', chains: CHAINS.blocks },
      TRIAL.shareOfBlocks * all,
    ).catch((error) => {
      // It refuses a model of too many factors.
      if (!InputError.is(error)) throw error;
    }));
  if (blocks && isDone(blocks.result)) return { run: blocks.result, reason };

  const hasMissed = plain.missed && plain.missed.logOdds > DOMINANT;
  const tempered = await run({ tempering: true }, hasMissed ? left() / 2 : left());
  const { missed = tempered.result.converged ? undefined : plain.missed } = tempered;
  if (missed && missed.logOdds > DOMINANT && !signal?.aborted) {
    const init = [ownValues(model, missed.state)];
    const { result } = await attempt({ chains: CHAINS.plain, init }, Math.min(trial, left() / 2));
    const warning =
      'No chain crosses between two modes of the model. These marginals are of the one that outweighs ' +
      `the other by about e^${figure(missed.logOdds, 2)}, by a rough estimate. Check that with logz and --clamp.`;
    return {
      run: { ...result, converged: false, warnings: [warning, ...result.warnings] },
      reason,
    };
  }
  // Where neither converged, block moves still keep the constraints that a penalty may never meet.
  const isStarved = !tempered.result.converged && (tempered.result.feasibleShare ?? 0) < 0.01;
  const fallback = blocks || plain;
  const isBetter =
    isStarved && (fallback.result.feasibleShare ?? 0) > (tempered.result.feasibleShare ?? 0);
  return { run: (isBetter ? fallback : tempered).result, reason };
}
