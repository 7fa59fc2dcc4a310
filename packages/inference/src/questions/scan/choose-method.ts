// How a scan samples a model.
import { InputError, modelName, temper, type Spins, type Target } from '@cubewalk/core';
import { figure, type Engine } from '@cubewalk/core/internal';
import { needsGradientSteps } from '@cubewalk/kernels/internal';
import { secondsLeft } from '../../cross-check/allowance.js';
import { isBuiltInKernel } from '../../defaults/built-in-kernels.js';
import { clusterKernel, SWENDSEN_WANG } from '../../defaults/cluster-moves.js';
import type { SamplerChoice } from '../../engine/chains.js';
import { sampleAndCheck, type CheckedRun } from '../sample/sample.js';
import { planned } from './exact.js';
import type { Task } from './task.js';

export type SamplingMethod = 'clusters' | 'elimination' | 'langevin' | 'sweeps' | 'tempering';

export interface Choice {
  readonly method: SamplingMethod;
  readonly kernel: string;
  readonly reason: string;
  /**
   * A state of a mode that plain chains missed, or else the best that they reached when cold. Some
   * chains start there: below a first-order transition, random starts can all stay disordered.
   */
  readonly lead?: Spins;
}

const [SWEEP, LANGEVIN] = ['gibbs-sweep', 'dmala'];
const TRIAL = { share: 0.1, seconds: 3, chains: 16, leastDraws: 100, mostDraws: 1000 };
/** Of the time, for making the tables of independent draws. Each temperature needs them a few times. */
const ELIMINATION = { share: 0.1, times: 4 };

export async function namedMethod(
  task: Task,
  engine: Engine<SamplerChoice>,
  method: SamplingMethod,
): Promise<Choice> {
  const { problem, target } = task;
  const reason = 'it was asked for';
  if (method !== 'clusters') {
    const kernel = method === 'langevin' ? requireBuiltIn(task, method, LANGEVIN) : SWEEP;
    return { method, kernel, reason, lead: leadOf(target, await trialOf(task, engine, kernel)) };
  }
  requireBuiltIn(task, method, SWENDSEN_WANG);
  if (!target.pairwise && !target.pairTables) {
    throw new InputError(
      `Cluster moves need a pairwise model, which ${modelName(target)} is not. Leave --method out.`,
    );
  }
  return { method, kernel: clusterKernel(problem.registry, target) ?? SWENDSEN_WANG, reason };
}

function requireBuiltIn({ problem }: Task, method: SamplingMethod, kernel: string): string {
  if (isBuiltInKernel(problem.registry, kernel)) return kernel;
  throw new InputError(`--method ${method} needs the built-in ${kernel}, which a plugin hides.`);
}

export async function chooseMethod(task: Task, engine: Engine<SamplerChoice>): Promise<Choice> {
  const { problem, target, temperatures, openedAt } = task;
  const kernel = clusterKernel(problem.registry, target);
  if (kernel) return { method: 'clusters', kernel, reason: 'the model is a ferromagnet' };

  const coldest = Math.min(...temperatures);
  const seconds = (ELIMINATION.share * task.seconds) / ELIMINATION.times / temperatures.length;
  const plans = [coldest, Math.max(...temperatures)];
  if (
    isBuiltInKernel(problem.registry, 'elimination') &&
    plans.every((temperature) => planned(task, temperature / openedAt, 'draws', seconds))
  ) {
    const reason = 'the model is narrow enough for independent draws';
    return { method: 'elimination', kernel: 'elimination', reason };
  }

  const byGradient = needsGradientSteps(target) && isBuiltInKernel(problem.registry, LANGEVIN);
  const trial = await trialOf(task, engine, byGradient ? LANGEVIN : SWEEP);
  const lead = leadOf(target, trial);
  if (byGradient) {
    const reason = 'the model has a gradient, and a sweep would evaluate it for each variable';
    return { method: 'langevin', kernel: LANGEVIN, reason, lead };
  }
  const run = `a short run of sweeps at T = ${figure(coldest)}`;
  return trial?.result.converged
    ? { method: 'sweeps', kernel: SWEEP, reason: `${run} converged`, lead }
    : { method: 'tempering', kernel: SWEEP, reason: `${run} did not converge`, lead };
}

function leadOf(target: Target, trial?: CheckedRun): Spins | undefined {
  if (!trial || trial.missed) return trial?.missed?.state;
  const levels = trial.lastStates.map((x) => target.logProb(x));
  return trial.lastStates[levels.indexOf(Math.max(...levels))];
}

/** A short run at the lowest temperature, with all checks of `sample`. */
async function trialOf(
  { problem, target, temperatures, openedAt, seed, draws, seconds, stop, onProgress }: Task,
  engine: Engine<SamplerChoice>,
  kernel: string,
): Promise<CheckedRun | undefined> {
  if (secondsLeft(stop) === 0) return undefined;
  onProgress?.({ stage: 'choosing a method', fraction: 0 });
  const temperature = Math.min(...temperatures) / openedAt;
  const tempered: Engine<SamplerChoice> = {
    sampler: (setting) => engine.sampler({ ...setting, temperature }),
    run: (setting, ...rest) => engine.run({ ...setting, temperature }, ...rest),
    get segmentSeconds() {
      return engine.segmentSeconds;
    },
  };
  const host: typeof problem.host = { ...problem.host, withEngine: (work) => work(tempered) };
  const timeLimit = Math.min(TRIAL.share * seconds, TRIAL.seconds);
  return sampleAndCheck(
    { ...problem, model: temper(target, temperature), host, seconds: 0 },
    {
      ...{ kernel, chains: TRIAL.chains, seed: `${seed} trial`, signal: stop.signal },
      ...(draws === undefined
        ? { timeLimit }
        : {
            draws: Math.max(TRIAL.leastDraws, Math.min(draws, TRIAL.mostDraws)),
            thin: 4,
            timeLimit: stop.deadline && timeLimit,
          }),
    },
  );
}
