import type { KernelTraits } from '../contracts/kernel.js';
import type { Counters } from '../contracts/sampler.js';
import type { Model, Spins } from '../contracts/target.js';
import type { Seed } from '../math/random.js';
import { spinSum } from '../states/spins.js';
import { stateSpace } from '../states/state-space.js';
import { isTarget } from '../targets/model.js';
import type { Block } from './blocks.js';
import { concatenate } from './concatenate.js';
import type { ChainHistory, RunState, Trace } from './run-state.js';

/** What a run found. Its arrays go by site: fixed variables are not among them. */
export interface Run {
  readonly seed: Seed;
  /** Whether the kernel claims to leave the target invariant. */
  readonly exact: boolean;
  /** The step size of the draws, tuned or given. `null` for a kernel that has none. */
  readonly eta: number | null;
  /** The code path that ran. */
  readonly path: string;
  /** Of each chain. */
  readonly draws: number;
  readonly thin: number;
  readonly warmup: number;
  /** False where a time limit or a signal cut it short. */
  readonly complete: boolean;
  /** Over the steps after warm-up. `null` for a kernel that never rejects. */
  readonly acceptanceRate: number | null;
  readonly counters: Counters;
  /** P(xᵢ = +1), or P(xᵢ = k) for each value in turn, over the feasible draws. NaN without any. */
  readonly marginals: Float64Array;
  readonly chains: readonly Chain[];
}

/** A run as the driver knows it, with the setting of its draws in place of their kernel's traits. */
export interface DrivenRun<Setting> extends Omit<Run, 'exact' | 'eta'> {
  readonly setting: Setting;
}

export function runOf(driven: DrivenRun<unknown>, { exact = false, eta }: KernelTraits): Run {
  const run: Run & { setting?: unknown } = { ...driven, exact, eta: eta ?? null };
  delete run.setting;
  return run;
}

export interface Chain {
  /** One entry per draw. `null` for a model known only by its score. */
  readonly logProb: Float64Array | null;
  /** The mean spin of each draw, fixed variables included, or the free ones' order parameter. */
  readonly magnetization: Float64Array;
  /** 1 or 0 for each draw. */
  readonly feasible: Uint8Array;
  /** The traces of the user's observables, by name, where there are any. NaN at an infeasible draw. */
  readonly observables?: Readonly<Record<string, Float64Array>>;
  /** Counts over a few stretches of consecutive draws, from which error bars come. */
  readonly blocks: readonly Block[];
  readonly lastState: Spins;
  /** What the sampler kept beside that state. */
  readonly memory?: unknown;
}

export function finishRun<Setting>(
  model: Model,
  { seed, phases, draws, chains }: RunState<Setting>,
  {
    warmupPhases,
    observed,
    ...facts
  }: Pick<Run, 'complete' | 'path' | 'thin'> & {
    warmupPhases: number;
    observed?: readonly string[];
  },
): DrivenRun<Setting> {
  const { counters = {}, steps = 0 } = phases[warmupPhases] ?? {};
  return {
    seed,
    setting: phases[phases.length - 1].setting,
    draws,
    warmup: phases.slice(0, warmupPhases).reduce((sum, phase) => sum + phase.steps, 0),
    ...facts,
    acceptanceRate: 'accepted' in counters ? counters.accepted / (steps * chains.length) : null,
    counters,
    marginals: pooledMarginals(
      stateSpace(model).entries,
      chains.flatMap((chain) => chain.blocks),
    ),
    chains: chains.map((chain) => ({
      ...finishChain(model, chain, draws),
      ...(observed && { observables: observedTraces(observed, chain) }),
    })),
  };
}

function pooledMarginals(entries: number, blocks: readonly Block[]): Float64Array {
  const sums = new Float64Array(entries);
  let total = 0;
  for (const { draws, ups } of blocks) {
    total += draws;
    for (let i = 0; i < entries; i++) sums[i] += ups[i];
  }
  return sums.map((sum) => sum / total);
}

function observedTraces(names: readonly string[], { traces }: ChainHistory): Chain['observables'] {
  const pieces = (k: number): ArrayLike<number>[] => traces.map(({ observed = [] }) => observed[k]);
  return Object.fromEntries(names.map((name, k) => [name, concatenate(Float64Array, pieces(k))]));
}

function finishChain(model: Model, { traces, blocks, state }: ChainHistory, draws: number): Chain {
  const pieces = (name: Exclude<keyof Trace, 'observed'>): ArrayLike<number>[] =>
    traces.map((trace) => trace[name]);
  const fixed = model.cardinalities ? undefined : model.embedding?.fixed;
  const fixedSum = fixed ? spinSum(fixed) : 0;
  const space = stateSpace(fixed ? { dimension: fixed.length } : model);
  const magnetization = concatenate(Float64Array, pieces('spinSum'));
  for (let i = 0; i < draws; i++)
    magnetization[i] = space.magnetization(magnetization[i] + fixedSum);
  return {
    logProb: isTarget(model) ? concatenate(Float64Array, pieces('logProb')) : null,
    magnetization,
    feasible: concatenate(Uint8Array, pieces('feasible')),
    blocks,
    lastState: state.spins,
    memory: state.memory,
  };
}
