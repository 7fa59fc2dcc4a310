// One set of independent anneals from a reference to the target, in a given time or number of steps.
import {
  drawByLogits,
  InputError,
  modelName,
  Random,
  stateSpace,
  type ChainState,
  type Seed,
  type Spins,
  type Target,
} from '@cubewalk/core';
import { OutOfTime, untilStopped, type Engine } from '@cubewalk/core/internal';
import type { Annealing, Reference } from '@cubewalk/kernels/internal';
import type { SamplerChoice } from '../engine/chains.js';

export interface Annealed {
  readonly reference: Reference;
  /** −∞ for a run that ended in an infeasible state. */
  readonly logWeights: readonly number[];
  readonly states: readonly Spins[];
  readonly steps: number;
}

export interface AnnealTerms {
  readonly runs: number;
  readonly seed: Seed;
  /** The steps of each run, or else the time at which to end, on the clock of `performance.now`. */
  readonly length: { readonly steps: number } | { readonly end: number };
  /** When to give up. */
  readonly deadline: number;
  readonly signal?: AbortSignal;
  readonly onProgress: (fraction: number) => void;
}

const SEGMENT_SECONDS = 0.25;
const FASTEST_GROWTH = 8;

/** Nothing where it was stopped: half an anneal estimates nothing. */
export async function annealRuns(
  target: Target,
  engine: Engine<SamplerChoice>,
  reference: Reference,
  { runs, seed, length, deadline, signal, onProgress }: AnnealTerms,
): Promise<Annealed | undefined> {
  const setting = { kernel: 'gibbs-sweep', reference };
  let states = Array.from({ length: runs }, (_, run) => start(target, reference, seed, run));
  let [done, steps, secondsPerStep, isLast] = [0, 1, 0, false];
  while (!isLast) {
    const began = performance.now();
    const { progress } = states[0].memory as Annealing;
    // The schedule follows the clock and never the states, so the weights stay unbiased.
    const byClock = 'end' in length && (length.end - began) / 1000 / secondsPerStep;
    const left = 'steps' in length ? length.steps - done : Math.max(1, Math.floor(byClock || 1));
    const stride = 'steps' in length ? 1 / length.steps : done === 0 ? 0 : (1 - progress) / left;
    isLast = stride > 0 && steps >= left;
    steps = Math.min(steps, stride > 0 ? left : 1);
    const segment = {
      states: states.map((one) => ({ ...one, memory: { ...(one.memory as Annealing), stride } })),
      ...{ from: done, to: (done += steps) },
    };
    try {
      const work = engine.run(setting, segment, done > 1 ? left * secondsPerStep : 0, deadline);
      const results = await untilStopped(work, signal, (deadline - began) / 1000);
      if (!results || signal?.aborted) return undefined;
      states = results.map(({ state }) => state);
    } catch (error) {
      if (error instanceof OutOfTime) return undefined;
      throw error;
    }
    secondsPerStep = Math.max(performance.now() - began, 0.01) / 1000 / steps;
    // A short anneal needs several segments too, to find its pace.
    const seconds = 'end' in length ? (length.end - began) / 4000 : Infinity;
    const aim = Math.min(SEGMENT_SECONDS, Math.max(seconds, 0.02)) / secondsPerStep;
    steps = Math.max(1, Math.min(FASTEST_GROWTH * steps, Math.floor(aim)));
    onProgress(progress);
    await new Promise((resolve) => setTimeout(resolve));
  }
  const logWeights = states.map(({ spins, memory }) =>
    (target.isFeasible?.(spins) ?? true) ? (memory as Annealing).logWeight : -Infinity,
  );
  if (logWeights.some(Number.isNaN))
    throw new InputError(
      `A gain of ${modelName(target)} is NaN. Check its gradient and its single-site updates.`,
    );
  return { reference, logWeights, states: states.map(({ spins }) => spins), steps: done };
}

function start(target: Target, reference: Reference, seed: Seed, run: number): ChainState {
  const [space, random] = [stateSpace(target), Random.fromSeed(seed, run)];
  const spins = Int8Array.from(reference, (logQ) =>
    space.encode(drawByLogits(Float64Array.from(logQ), logQ.length, random.uniform())),
  );
  const memory: Annealing = { progress: 0, stride: 0, logWeight: 0 };
  return { spins, random: random.save(), memory };
}

/** Independent sites with the frequencies of these states, and half a count more for each value. */
export function fitReference(target: Target, states: readonly Spins[]): Reference {
  const space = stateSpace(target);
  return Array.from({ length: target.dimension }, (_, site) => {
    const counts = new Array<number>(space.cardinality(site)).fill(0.5);
    for (const x of states) counts[space.valueAt(x, site)]++;
    return counts.map((count) => Math.log(count / (states.length + counts.length / 2)));
  });
}
