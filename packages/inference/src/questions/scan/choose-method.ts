// How a scan samples a model.
import { InputError, modelName, temper, type Spins } from '@cubewalk/core';
import { figure, type Engine } from '@cubewalk/core/internal';
import { secondsLeft } from '../../cross-check/allowance.js';
import { isBuiltInKernel } from '../../defaults/built-in-kernels.js';
import { clusterKernel, SWENDSEN_WANG } from '../../defaults/cluster-moves.js';
import type { SamplerChoice } from '../../engine/chains.js';
import { sampleAndCheck, type CheckedRun } from '../sample/sample.js';
import { planned } from './exact.js';
import type { Task } from './task.js';

export type SamplingMethod = 'clusters' | 'elimination' | 'sweeps' | 'tempering';

export interface Choice {
  readonly method: SamplingMethod;
  readonly kernel: string;
  readonly reason: string;
  /** A state of a mode that plain chains missed. One chain starts there, so that the others must agree. */
  readonly lead?: Spins;
}

const SWEEP = 'gibbs-sweep';
const TRIAL = { share: 0.1, seconds: 3, chains: 16 };
/** Of the time, for making the tables of independent draws. Each temperature needs them a few times. */
const ELIMINATION = { share: 0.1, times: 4 };

export function namedMethod({ problem, target }: Task, method: SamplingMethod): Choice {
  const reason = 'it was asked for';
  if (method !== 'clusters') return { method, kernel: SWEEP, reason };
  if (!isBuiltInKernel(problem.registry, SWENDSEN_WANG))
    throw new InputError(
      `--method clusters needs the built-in ${SWENDSEN_WANG}, which a plugin hides.`,
    );
  if (!target.pairwise && !target.pairTables) {
    throw new InputError(
      `Cluster moves need a pairwise model, which ${modelName(target)} is not. Leave --method out.`,
    );
  }
  return { method, kernel: clusterKernel(problem.registry, target) ?? SWENDSEN_WANG, reason };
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

  const trial = await trialAt(task, engine, coldest / openedAt);
  const run = `a short run of sweeps at T = ${figure(coldest)}`;
  return trial?.result.converged
    ? { method: 'sweeps', kernel: SWEEP, reason: `${run} converged` }
    : {
        method: 'tempering',
        kernel: SWEEP,
        reason: `${run} did not converge`,
        lead: trial?.missed?.state,
      };
}

async function trialAt(
  { problem, target, seed, draws, seconds, stop, onProgress }: Task,
  engine: Engine<SamplerChoice>,
  temperature: number,
): Promise<CheckedRun | undefined> {
  if (secondsLeft(stop) === 0) return undefined;
  onProgress?.({ stage: 'choosing a method', fraction: 0 });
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
      ...{ kernel: SWEEP, chains: TRIAL.chains, seed: `${seed} trial`, signal: stop.signal },
      ...(draws === undefined
        ? { timeLimit }
        : { draws: 1000, thin: 4, timeLimit: stop.deadline && timeLimit }),
    },
  );
}
