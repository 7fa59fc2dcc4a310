// A fast path is the same Markov kernel as the description beside it, and keeps honest books.
import {
  hammingDistance,
  isTarget,
  requireTarget,
  showState,
  stateSpace,
  type ChainBatch,
  type Sampler,
  type Spins,
} from '@cubewalk/core';
import { raise } from '@cubewalk/core/internal';
import { exponentials } from '../../dense/logs.js';
import { fullSpace, logTargetLaw } from '../../states/state-space.js';
import { at, entryName, requireClose, sameState, show } from '../compare.js';
import { Fault, type Rule } from '../rule.js';
import { oneOfEach, startsOf, type KernelCase } from './case.js';
import { drawsEach, isUnlikely, requireFrequencies } from './frequencies.js';
import { blank, indexOfWritten } from './running.js';

const PATH_DRAWS = 2 ** 18;
/** One step tests the rule, and several test the caches that a step must keep up. */
const LATER_STEP = 4;
const RECORDED_STEPS = 100;
/** As a size of terms, it widens the tolerance to what float32 can hold. */
const SINGLE_PRECISION = 1e4;
const BETAS = [0.4, 1.7];

const fastPathCases = (cases: readonly KernelCase[]): KernelCase[] =>
  oneOfEach(cases.filter(({ kernel }) => kernel.tuned));

function batchOf({ kernel, states }: KernelCase): ChainBatch {
  return (kernel.tuned as Sampler).createBatch(states.length);
}

/** Adds where each chain is to the row of the state in which it began. */
function countEnds(
  batch: ChainBatch,
  { target, states }: KernelCase,
  out: Spins,
  counts: Float64Array,
): void {
  const space = stateSpace(target);
  for (let chain = 0; chain < states.length; chain++) {
    batch.read(chain, blank(space, out));
    counts[chain * states.length + indexOfWritten(space, 'read', states[chain], out)]++;
  }
}

function power(matrix: Float64Array, size: number, exponent: number): Float64Array {
  if (exponent === 1) return matrix;
  const rest = power(matrix, size, exponent - 1);
  return matrix.map((_, at) => {
    const to = at % size;
    let sum = 0;
    for (let via = 0; via < size; via++) sum += matrix[at - to + via] * rest[via * size + to];
    return sum;
  });
}

export const fastPathLaw: Rule<KernelCase> = {
  name: 'tuned-law',
  claim: "The fast path's steps follow the description's exact matrix",
  select: fastPathCases,
  verify(instance, trial) {
    const { states, kernel, matrix } = instance;
    const batch = batchOf(instance);
    const out = states[0].slice();
    const draws = drawsEach(PATH_DRAWS, states, trial);
    const tallies = [1, LATER_STEP].map((steps) => ({
      steps,
      counts: new Float64Array(states.length ** 2),
    }));
    const starts = startsOf(states, trial.random);
    for (let draw = 0; draw < draws; draw++) {
      for (const { random } of starts) for (let k = 0; k < 4; k++) random[k] = trial.random.int32();
      batch.load(starts);
      let done = 0;
      for (const { steps, counts } of tallies) {
        batch.advance(steps - done);
        done = steps;
        countEnds(batch, instance, out, counts);
      }
    }
    for (const { steps, counts } of tallies) {
      const mover = `advance(${steps}) of the path "${kernel.tuned?.path}"`;
      const words = [mover, 'the description'] as const;
      const chances = power(matrix(), states.length, steps);
      requireFrequencies({ words, states, draws, counts, chances }, trial, tallies.length);
    }
  },
};

export const fastPathRecords: Rule<KernelCase> = {
  name: 'tuned-records',
  claim: "The fast path's recorder and counters agree with its states",
  select: fastPathCases,
  verify(instance, { random }) {
    const { states, target, kernel } = instance;
    const batch = batchOf(instance);
    const [logProbs, sums] = [0, 1].map(() => new Float64Array(states.length));
    const space = stateSpace(target);
    const counts = states.map(() => new Uint32Array(space.entries));
    const tally = space.isCategorical ? 'tally' : 'sum';
    const x = states[0].slice();
    let before = states;
    batch.load(startsOf(states, random));
    for (let step = 0; step < RECORDED_STEPS; step++) {
      batch.advance(1);
      batch.recorder?.measure(logProbs, sums);
      batch.recorder?.count();
      const after = batch.save().map(({ spins }) => spins.slice());
      after.forEach((saved, chain) => {
        batch.read(chain, x);
        if (!sameState(x, saved)) throw new Fault(`${at(saved)}, read gives ${showState(x)}.`);
        space.count(x, counts[chain]);
        if ('proposal' in kernel) requireCounters(batch, chain, before[chain], x);
        if (!batch.recorder) return;
        requireClose(x, [`the recorder has the ${tally}`, sums[chain]], ['it is', space.tally(x)]);
        if (!isTarget(target)) return;
        const [recorded, logProb] = [logProbs[chain], target.logProb(x)];
        requireClose(x, ['the recorder has log p', recorded], ['it is', logProb], SINGLE_PRECISION);
      });
      before = after;
    }
    if (batch.recorder) requireCounts(batch, instance, counts);
  },
};

/** The acceptance rate and the tuning of η rest on these. */
function requireCounters(batch: ChainBatch, chain: number, from: Spins, to: Spins): void {
  const counters = batch.takeCounters?.(chain) ?? {};
  const flips = hammingDistance(from, to);
  const accepted = flips === 0 && counters.accepted === 0 ? 0 : 1;
  for (const [name, count] of Object.entries({ accepted, flips, squaredFlips: flips ** 2 })) {
    if (counters[name] === count) continue;
    throw new Fault(
      `${at(from)}, a step to ${showState(to)} counts ${counters[name]} for "${name}", not ${count}.`,
    );
  }
}

function requireCounts(
  batch: ChainBatch,
  { target, states }: KernelCase,
  seen: Uint32Array[],
): void {
  seen.forEach((expected, chain) => {
    const counts = new Uint32Array(expected.length);
    // The second call must add nothing.
    for (let call = 0; call < 2; call++) batch.recorder?.takeCounts(chain, counts);
    const site = counts.findIndex((count, i) => count !== expected[i]);
    if (site < 0) return;
    throw new Fault(
      `From state ${showState(states[chain])}, the recorder counts ${counts[site]} draws with ` +
        `${entryName(target, site)}${target.cardinalities ? '' : ' up'}, but there were ${expected[site]}.`,
    );
  });
}

export const fastPathTemperature: Rule<KernelCase> = {
  name: 'tuned-temperature',
  claim: 'At an inverse temperature β, the fast path leaves p^β as it is',
  select: (cases) =>
    fastPathCases(cases.filter(({ kernel }) => kernel.exact)).filter(hasTemperature),
  verify(instance, trial) {
    const { states, target } = instance;
    const { length } = states;
    const space = fullSpace(target);
    const laws = BETAS.map((beta) =>
      exponentials(logTargetLaw(space, raise(requireTarget(target, 'Tempering'), beta))),
    );
    const counts = laws.map(() => new Float64Array(length));
    const batch = batchOf(instance);
    // Neighbours differ, and each temperature is set once: it must outlast `load`.
    states.forEach((_, chain) => batch.setInverseTemperature?.(chain, BETAS[chain % 2]));
    const rounds = drawsEach(PATH_DRAWS / 2, states, trial);
    const out = states[0].slice();
    for (let round = 0; round < rounds; round++) {
      const drawn = states.map((_, chain) => states[pick(laws[chain % 2], trial.random.uniform())]);
      batch.load(startsOf(drawn, trial.random));
      batch.advance(LATER_STEP);
      drawn.forEach((from, chain) => {
        batch.read(chain, out);
        counts[chain % 2][indexOfWritten(space.states, 'read', from, out)]++;
      });
    }
    laws.forEach((law, k) => {
      const draws = rounds * Math.ceil((length - k) / 2);
      const y = law.findIndex((p, y) =>
        isUnlikely(counts[k][y], draws, p, trial.cases * 2 * length),
      );
      if (y < 0) return;
      throw new Fault(
        `${at(states[y])}, p^${BETAS[k]} is ${show(law[y], 4)}, but chains that begin in that ` +
          `law come there with frequency ${show(counts[k][y] / draws, 4)} in ${draws} draws.`,
      );
    });
  },
};

function hasTemperature(instance: KernelCase): boolean {
  try {
    return batchOf(instance).setInverseTemperature !== undefined;
  } catch {
    // The other rules report a batch that cannot be made.
    return false;
  }
}

function pick(law: Float64Array, uniform: number): number {
  let state = 0;
  for (let left = uniform - law[0]; left >= 0 && state < law.length - 1;) left -= law[++state];
  return state;
}
