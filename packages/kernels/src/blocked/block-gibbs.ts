import {
  defineKernel,
  InputError,
  metropolis,
  modelName,
  requireTarget,
  samplerOf,
  type GeneralStage,
  type Kernel,
  type Model,
} from '@cubewalk/core';
import { fastBlockGibbs } from '../fast-paths/block-gibbs/batch.js';
import { LayerMove } from './layers.js';

/**
 * Block Gibbs sampling of a restricted Boltzmann machine: all hidden spins, then all visible ones,
 *
 *     P(yⱼ = +1 | x) = σ(2(b + Wx)ⱼ),    P(xᵢ = +1 | y) = σ(2(a + Wᵀy)ᵢ).
 *
 * p^β is no such machine. There the same move, with all weights times β, is a Metropolis proposal.
 */
export function blockGibbs({ target: model }: { target: Model }): Kernel {
  const target = requireTarget(model, 'Block Gibbs sampling');
  const { hiddenLayer } = target;
  if (!hiddenLayer) {
    throw new InputError(
      `block-gibbs needs a restricted Boltzmann machine, but ${modelName(target)} has no hidden ` +
        'layer. Take gibbs-sweep.',
    );
  }
  const move = new LayerMove(hiddenLayer);
  if (hiddenLayer.power === 1)
    return defineKernel({ v: move, exact: true, target, tuned: fastBlockGibbs(hiddenLayer) });

  // The move is reversible under q, so v(x|x′) / v(x′|x) = q(x) / q(x′), and log q(x′) can stand in
  // for log v(x′|x) in the acceptance ratio. That spares the sum over the hidden states.
  const shortcut: GeneralStage = {
    sample: (from, random, out) => move.sample(from, random, out),
    logProb: (_from, to) => move.logReversibleLaw(to),
  };
  const tuned = samplerOf(target, metropolis({ v: shortcut }, target));
  return defineKernel({ ...metropolis({ v: move }, target), bounds: [], tuned });
}
