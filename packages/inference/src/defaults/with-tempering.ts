import {
  requireTarget,
  type Kernel,
  type KernelChoice,
  type Model,
  type Registry,
} from '@cubewalk/core';
import type { Phase, Tuner } from '@cubewalk/core/internal';
import { ladderTuner, type Ladder } from '@cubewalk/kernels/internal';
import type { SamplerChoice } from '../engine/chains.js';

export interface TemperingSetup {
  readonly choice: KernelChoice;
  readonly chains: number;
  /** Tunes the kernel on the target alone, before there is a ladder. All rungs share the outcome. */
  readonly first?: Tuner<KernelChoice>;
}

/** The warm-up of a tempered run. */
export function withTempering(
  registry: Registry,
  model: Model,
  { choice, chains, first }: TemperingSetup,
): Tuner<SamplerChoice> {
  const kernelFor = (target: Model): Kernel => registry.createKernel(choice, target);
  const ladders = ladderTuner(requireTarget(model, 'Tempering'), kernelFor, chains);
  const before = first?.shares.length ?? 0;
  const onLadders = (done: readonly Phase<SamplerChoice>[]): Phase<Ladder>[] =>
    done.slice(before).map((phase) => ({ ...phase, setting: phase.setting.ladder as Ladder }));
  return {
    shares: [...scaled(first?.shares ?? [], 1), ...scaled(ladders.shares, 2)],
    minSteps: (first?.minSteps ?? 0) + (ladders.minSteps ?? 0),
    maySkipPhases: !first && ladders.maySkipPhases,
    longestOpening: first?.longestOpening,
    next(done) {
      const kernel = done[before]?.setting ?? first?.next(done) ?? choice;
      return done.length < before ? kernel : { ...kernel, ladder: ladders.next(onLadders(done)) };
    },
    thin: (done) => ladders.thin?.(onLadders(done)) ?? 1,
  };
}

function scaled(shares: readonly number[], total: number): number[] {
  const sum = shares.reduce((a, b) => a + b, 0);
  return shares.map((share) => (total * share) / sum);
}
