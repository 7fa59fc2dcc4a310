// The checks that run a kernel's own random code.
import {
  samplerOf,
  showState,
  stateSpace,
  type ChainBatch,
  type ChainState,
  type GeneralStage,
  type Kernel,
  type Spins,
  type StateSpace,
} from '@cubewalk/core';
import { at } from '../compare.js';
import { Fault, type Rule } from '../rule.js';
import { oneOfEach, stagesOf, startsOf, type KernelCase } from './case.js';
import { drawsEach, requireFrequencies } from './frequencies.js';

const STAGE_DRAWS = 2 ** 20;

/** Core draws the flips of a stage that has `flipLogits`. Any other brings a sampler of its own. */
function ownSamplers(kernel: Kernel): [string, GeneralStage][] {
  return stagesOf(kernel).filter(
    (pair): pair is [string, GeneralStage] => !('flipLogits' in pair[1]),
  );
}

/** The number of a state that `source` wrote, in the order of `stateAt`. */
export function indexOfWritten(space: StateSpace, source: string, from: Spins, out: Spins): number {
  for (let site = 0; site < out.length; site++) {
    const [value, size] = [space.valueAt(out, site), space.cardinality(site)];
    if (value >= 0 && value < size && space.encode(value) === out[site]) continue;
    const allowed = space.isCategorical ? `one of 0 to ${size - 1}` : '-1 or 1';
    throw new Fault(`${at(from)}, ${source} leaves ${out[site]} at site ${site}, not ${allowed}.`);
  }
  return space.indexOf(out);
}

/** Fills a state with what no site can hold, so that a site left unwritten shows. */
export function blank(space: StateSpace, out: Spins): Spins {
  return out.fill(space.isCategorical ? -1 : 0);
}

export const sampler: Rule<KernelCase> = {
  name: 'sampler',
  claim: "Each stage's draws follow its logProb",
  basic: true,
  select: (cases) => oneOfEach(cases.filter(({ kernel }) => ownSamplers(kernel).length > 0)),
  verify({ kernel, states, target }, trial) {
    const stages = ownSamplers(kernel);
    const space = stateSpace(target);
    const draws = drawsEach(STAGE_DRAWS, states, trial);
    const [from, out] = [0, 1].map(() => new Int8Array(target.dimension));
    for (const [name, stage] of stages) {
      const source = `sample of ${name}`;
      const counts = new Float64Array(states.length ** 2);
      states.forEach((x, row) => {
        from.set(x);
        for (let draw = 0; draw < draws; draw++) {
          stage.sample(from, trial.random, blank(space, out));
          counts[row * states.length + indexOfWritten(space, source, x, out)]++;
          if (space.indexOf(from) === row) continue;
          throw new Fault(`${at(x)}, ${source} changes from to ${showState(from)}. Write to out.`);
        }
      });
      const chances = Float64Array.from(
        states.flatMap((x) => states.map((y) => Math.exp(stage.logProb(x, y)))),
      );
      const words = [source, 'its logProb'] as const;
      requireFrequencies({ words, states, draws, counts, chances }, trial, stages.length);
    }
  },
};

const STEPS = 48;
const PAUSE = 19;

export const seed: Rule<KernelCase> = {
  name: 'seed',
  claim: "A chain's seed fixes its path, in any batch and across a pause",
  basic: true,
  select: oneOfEach,
  verify({ target, states, rebuild }, { random }) {
    const starts = startsOf(states, random);
    /** Each chain's states. A pause moves the chains to a new kernel, as a thread or a checkpoint does. */
    function paths(chains: readonly ChainState[], pause: 'none' | 'reload' | 'move'): string[][] {
      const begin = (from: readonly ChainState[]): ChainBatch => {
        const fresh = samplerOf(target, rebuild()).createBatch(from.length);
        fresh.load(structuredClone(from));
        return fresh;
      };
      let batch = begin(chains);
      const seen = chains.map((): string[] => []);
      for (let step = 0; step < STEPS; step++) {
        if (step === PAUSE && pause === 'reload') batch.load(batch.save());
        if (step === PAUSE && pause === 'move') batch = begin(batch.save());
        batch.advance(1);
        batch.save().forEach(({ spins }, chain) => seen[chain].push(showState(spins)));
      }
      return seen;
    }
    const mayDrift = samplerOf(target, rebuild()).reloadInterval !== undefined;
    const usual = mayDrift ? 'reload' : 'none';
    const expected = paths(starts, usual);
    const requireSame = (others: string[][], first: number, how: string, fix: string): void =>
      others.forEach((path, k) => {
        const step = path.findIndex((state, i) => state !== expected[first + k][i]);
        if (step < 0) return;
        throw new Fault(
          `From state ${showState(states[first + k])} and one seed, step ${step + 1} ends at ` +
            `${expected[first + k][step]}, but at ${path[step]} ${how}. ${fix}`,
        );
      });
    const later = Math.min((starts.length >> 1) + 1, starts.length - 1);
    requireSame(paths(starts, usual), 0, 'in a second run', 'Draw from the given random alone.');
    const own = 'A chain may depend on nothing but its own saved state.';
    requireSame(paths(starts.slice(later), usual), later, 'in a smaller batch', own);
    requireSame(paths(starts, 'move'), 0, 'after a pause', own);

    const batch = samplerOf(target, rebuild()).createBatch(starts.length);
    batch.load(starts);
    batch.advance(PAUSE);
    batch.save().forEach(({ spins }, chain) => {
      const single = expected[chain][PAUSE - 1];
      if (showState(spins) === single) return;
      throw new Fault(
        `From state ${showState(states[chain])} and one seed, ${PAUSE} single steps end at ` +
          `${single}, but advance(${PAUSE}) ends at ${showState(spins)}.`,
      );
    });
  },
};
