import {
  defineKernel,
  requireTarget,
  type GeneralStage,
  type Kernel,
  type Model,
} from '@cubewalk/core';
import { requireBonds } from '../bonds/bonds.js';
import { fastSwendsenWang } from '../fast-paths/clusters.js';
import { Cluster } from './cluster.js';
import { logProbFrom, swendsenWangRow } from './exact-law.js';

/**
 * Swendsen and Wang's move (1987). Each satisfied edge is open with probability 1 − e^(−2|J|), or
 * 1 − e^(−J) in a Potts model. Each cluster of the open edges then draws its value anew, with
 * probability ∝ e^(the sum of its fields).
 */
export function swendsenWang({ target: model }: { target: Model }): Kernel {
  const target = requireTarget(model, 'A cluster move');
  const bonds = requireBonds(target, 'swendsen-wang');
  let cluster: Cluster | undefined;
  const v: GeneralStage = {
    sample(from, random, out) {
      out.set(from);
      (cluster ??= new Cluster(bonds)).moveAll(out, random);
    },
    logProb: logProbFrom(bonds, swendsenWangRow(bonds)),
  };
  return defineKernel({ v, exact: true, target, tuned: fastSwendsenWang(bonds) });
}
