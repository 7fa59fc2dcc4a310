// The members that take many states at once, as functions of the free sites.
import type { Denoise, Spins, StateSpace, Target } from '@cubewalk/core';
import type { Split } from './split.js';

type EvaluateBatch = NonNullable<Target['evaluateBatch']>;

export function restrictBatch(own: EvaluateBatch, space: StateSpace, split: Split): EvaluateBatch {
  const call = onWholeStates(space, split);
  return (states, logProbs, gradients) =>
    call(states, gradients, (wholes, vectors) => own(wholes, logProbs, vectors));
}

/** The denoiser takes the fixed sites for noisy ones, which matters the less, the less noise there is. */
export function restrictDenoiser(own: Denoise, space: StateSpace, split: Split): Denoise {
  const call = onWholeStates(space, split);
  return (noisy, alpha, logits) =>
    call(noisy, logits, (wholes, vectors = []) => own(wholes, alpha, vectors));
}

/** Copies the free sites' entries out of those of all sites. */
export function takeFree(
  space: StateSpace,
  free: Int32Array,
  all: Float64Array,
  out: Float64Array,
): void {
  for (let i = 0, entry = 0; i < free.length; i++) {
    const count = space.isCategorical ? space.cardinality(free[i]) : 1;
    for (let k = 0; k < count; k++) out[entry++] = all[space.offset(free[i]) + k];
  }
}

type Work = (wholes: readonly Spins[], vectors?: readonly Float64Array[]) => void;

function onWholeStates(
  space: StateSpace,
  split: Split,
): (states: readonly Spins[], outs: readonly Float64Array[] | undefined, work: Work) => void {
  const wholes: Spins[] = [];
  const vectors: Float64Array[] = [];
  return (states, outs, work) => {
    work(
      states.map((x, k) => split.complete(x, (wholes[k] ??= split.state.slice()))),
      outs?.map((_, k) => (vectors[k] ??= new Float64Array(space.entries))),
    );
    outs?.forEach((out, k) => takeFree(space, split.free, vectors[k], out));
  };
}
