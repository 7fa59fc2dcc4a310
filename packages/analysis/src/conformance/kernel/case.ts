import type {
  ChainState,
  Kernel,
  Model,
  Random,
  Spins,
  Stage,
  TwoStageKernel,
} from '@cubewalk/core';
import { lazy } from '../../lazy.js';
import { silent } from '../../progress.js';
import { fullSpace } from '../../states/state-space.js';
import { chainOf } from '../../transition/chain-of.js';
import type { MarkovChain } from '../../transition/markov-chain.js';
import { stepMatrix } from '../../transition/step-matrix.js';
import type { Case } from '../rule.js';
import { allStates } from '../states.js';

export interface KernelCase extends Case {
  readonly target: Model;
  readonly states: readonly Spins[];
  readonly kernel: Kernel;
  /** Builds the kernel anew, as each thread does. */
  rebuild(): Kernel;
  chain(): MarkovChain;
  /** The exact matrix of one step, from the description alone, row by row. */
  matrix(): Float64Array;
}

export function kernelCase(label: string, target: Model, rebuild: () => Kernel): KernelCase {
  const kernel = rebuild();
  const chain = lazy(() => chainOf(fullSpace(target), target, kernel, silent));
  const matrix = lazy(() => stepMatrix(chain(), silent));
  return { label, target, states: allStates(target), kernel, rebuild, chain, matrix };
}

export function proposalOf(kernel: Kernel): TwoStageKernel | undefined {
  return 'proposal' in kernel ? kernel.proposal : 'v' in kernel ? kernel : undefined;
}

export function stagesOf(kernel: Kernel): [name: string, stage: Stage][] {
  const { u, v } = proposalOf(kernel) ?? {};
  return Object.entries({ 'stage u': u, 'stage v': v }).flatMap(([name, stage]) =>
    stage ? [[name, stage] as [string, Stage]] : [],
  );
}

/** A chain in each state, each with a stream of its own. */
export function startsOf(states: readonly Spins[], random: Random): ChainState[] {
  return states.map((x) => ({
    spins: x.slice(),
    random: Uint32Array.of(random.int32(), random.int32(), random.int32(), random.int32()),
  }));
}

/**
 * For the rules that must run chains: one case for each target and fast path. The scores and step
 * sizes take turns.
 */
export function oneOfEach(cases: readonly KernelCase[]): KernelCase[] {
  const groups = new Map<Model, Map<string | undefined, KernelCase[]>>();
  for (const instance of cases) {
    const paths = groups.get(instance.target) ?? new Map<string | undefined, KernelCase[]>();
    const path = instance.kernel.tuned?.path;
    groups.set(instance.target, paths.set(path, [...(paths.get(path) ?? []), instance]));
  }
  return [...groups.values()]
    .flatMap((paths) => [...paths.values()])
    .map((group, turn) => group[(4 * turn) % group.length]);
}
