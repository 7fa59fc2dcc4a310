// The runs of annealed importance sampling (Neal 2001), along q^(1−β) p^β from independent sites q.
import {
  checkedLogProb,
  drawByLogits,
  Random,
  stateSpace,
  trackValues,
  type ChainBatch,
  type ChainState,
  type Sampler,
  type Target,
} from '@cubewalk/core';
import { checkDeadline } from '@cubewalk/core/internal';
import { BlockGibbsBatch } from '../fast-paths/block-gibbs/batch.js';
import { machineTables } from '../fast-paths/block-gibbs/tables.js';
import { LangevinMover, needsGradientSteps } from './langevin-mover.js';

/** log q: for each site, that of each of its values, with a spin's −1 first. */
export type Reference = readonly (readonly number[])[];

/** What a run keeps beside its state. */
export interface Annealing {
  /** From 0 to 1, and what each step adds to it. */
  readonly progress: number;
  readonly stride: number;
  /** At the end, its exponential is an unbiased estimate of Z. */
  readonly logWeight: number;
}

/** Steps are closer near the target, where a chain is slowest. */
const betaAt = (progress: number): number => 1 - Math.max(0, 1 - progress) ** 2;

interface Mover extends Pick<ChainBatch, 'load' | 'save' | 'read'> {
  /** Moves all chains from one β to the next, and gives each the log p − log q that weighs its step. */
  anneal(from: number, to: number, excesses: Float64Array): void;
}

/** Its steps are those of fast block Gibbs, which cost a thousandth of a large machine's sweep. */
export function hasFastBlockGibbs({ hiddenLayer }: Target): boolean {
  return Boolean(hiddenLayer && machineTables(hiddenLayer));
}

export function importanceSampler(target: Target, reference: Reference): Sampler {
  if (needsGradientSteps(target)) {
    const createBatch = (): ChainBatch => weighing(new LangevinMover(target, reference), 0);
    return { path: 'batched', createBatch };
  }
  const { hiddenLayer } = target;
  const tables = hiddenLayer && machineTables(hiddenLayer);
  if (!hiddenLayer || !tables)
    return { path: 'tracked', createBatch: () => weighing(sweeps(target, reference), 0) };
  // As log q = rᵀx + constant, with uniform hidden spins.
  const fields = reference.map(([down, up]) => (up - down) / 2);
  const logQ = reference.reduce((sum, [down, up]) => sum + (up + down) / 2, 0);
  const offset = hiddenLayer.hiddenBias.length * Math.LN2 - logQ;
  return {
    path: 'simd (block Gibbs)',
    createBatch: (chains) =>
      weighing(new BlockGibbsBatch(hiddenLayer, tables, chains, fields), offset),
  };
}

function weighing(mover: Mover, offset: number): ChainBatch {
  let runs: Annealing[] = [];
  return {
    load(states) {
      mover.load(states);
      runs = states.map(({ memory }) => memory as Annealing);
    },
    save: () => mover.save().map((state, chain) => ({ ...state, memory: runs[chain] })),
    read: (chain, out) => mover.read(chain, out),
    advance(steps) {
      // All runs keep to one schedule.
      const { stride } = runs[0];
      let { progress } = runs[0];
      const logWeights = runs.map(({ logWeight }) => logWeight);
      const excesses = new Float64Array(runs.length);
      for (let step = 0; step < steps; step++) {
        checkDeadline();
        const [from, to] = [betaAt(progress), betaAt((progress += stride))];
        mover.anneal(from, to, excesses);
        excesses.forEach((excess, chain) => (logWeights[chain] += (to - from) * (offset + excess)));
      }
      runs = logWeights.map((logWeight) => ({ progress, stride, logWeight }));
    },
  };
}

/** Gibbs sweeps, for any target. */
function sweeps(target: Target, reference: Reference): Mover {
  const space = stateSpace(target);
  const logits = new Float64Array(space.maxCardinality);
  let chains: { x: ChainState['spins']; random: Random }[] = [];
  return {
    load(states) {
      chains = states.map(({ spins, random }) => ({
        x: spins.slice(),
        random: new Random(random),
      }));
    },
    save: () => chains.map(({ x, random }) => ({ spins: x.slice(), random: random.save() })),
    read: (chain, out) => out.set(chains[chain].x),
    anneal: (_from, beta, excesses) => excesses.set(chains.map((chain) => sweep(chain, beta))),
  };

  function sweep({ x, random }: (typeof chains)[number], beta: number): number {
    let excess = checkedLogProb(target, x);
    const state = trackValues(target, x);
    reference.forEach((logQ, site) => {
      excess -= logQ[space.valueAt(x, site)];
      state.gains(site, logits);
      for (let k = 0; k < logQ.length; k++) logits[k] = beta * logits[k] + (1 - beta) * logQ[k];
      const value = drawByLogits(logits, logQ.length, random.uniform());
      if (value < 0) excess = NaN;
      else state.set(site, value);
    });
    return excess;
  }
}
