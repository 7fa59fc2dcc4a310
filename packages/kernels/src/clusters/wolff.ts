import {
  defineKernel,
  Random,
  requireInteger,
  requireTarget,
  type GeneralStage,
  type Kernel,
  type Model,
} from '@cubewalk/core';
import { requireBonds, type Bonds } from '../bonds/bonds.js';
import { gaugeOf } from '../bonds/frustration.js';
import { fastWolff } from '../fast-paths/clusters.js';
import { Cluster } from './cluster.js';
import { logProbFrom, wolffRow } from './exact-law.js';

/** By default, the clusters of a step cover the sites about so many times. */
const COVERS = 1.5;
const PILOT = { warmup: 5, moves: 5 };

/**
 * Wolff's single-cluster move (1989). From a uniform site, a cluster grows along each satisfied edge
 * with probability 1 − e^(−2|J|), or 1 − e^(−J) in a Potts model. It takes another value with
 * probability min{1, e^(what its fields gain)}.
 *
 * A step moves a fixed number of clusters: to stop once enough sites have moved would favour the
 * states that large clusters leave. The last is moved with probability ½, or a cold model's sign
 * would go by the parity of that number.
 */
export function wolff({ target: model }: { target: Model }, clusters?: number): Kernel {
  const target = requireTarget(model, 'A cluster move');
  const bonds = requireBonds(target, 'wolff');
  if (clusters !== undefined) requireInteger('The clusters of a step', clusters, 1, 2 ** 30);
  // Both are made at the first step, since a kernel is also built only to see its traits.
  let cluster: Cluster | undefined;
  const count = (): number => (clusters ??= defaultClusters(bonds));
  const v: GeneralStage = {
    sample(from, random, out) {
      cluster ??= new Cluster(bonds);
      out.set(from);
      for (let left = count() - random.below(2); left > 0; left--) cluster.moveOne(out, random);
    },
    logProb: logProbFrom(bonds, wolffRow(bonds, count)),
  };
  return defineKernel({ v, exact: true, target, tuned: fastWolff(bonds, count) });
}

/** From a short run with a seed of its own, and so a function of the model alone. */
function defaultClusters(bonds: Bonds): number {
  const { space } = bonds;
  const [cluster, random] = [new Cluster(bonds), Random.fromSeed('cluster size')];
  // Order melts far sooner than it forms.
  const turns = gaugeOf(bonds)?.turns;
  const x = new Int8Array(space.dimension).map((_, site) => space.encode(turns?.[site] ?? 0));
  for (let move = 0; move < PILOT.warmup; move++) cluster.moveAll(x, random);
  let size = 0;
  for (let move = 0; move < PILOT.moves; move++) size += cluster.moveAll(x, random) / PILOT.moves;
  return Math.round((COVERS * space.dimension) / size + 0.5);
}
