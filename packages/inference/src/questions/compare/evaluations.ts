import {
  isTarget,
  Random,
  samplerOf,
  stateSpace,
  track,
  trackValues,
  type KernelChoice,
  type Model,
  type Registry,
  type Spins,
  type Target,
} from '@cubewalk/core';
import { deriveModel } from '@cubewalk/core/internal';

const MAX_STEPS = 256;

/**
 * What a step asks of the target: one evaluation for each log p, each gradient and each gain of
 * one site's move. They are counted on the kernel's plain description, so a fast path neither
 * gains nor loses. `null` for a kernel that asks nothing, since it reads the model's weights.
 */
export function evaluationsPerStep(
  registry: Registry,
  model: Model,
  choice: KernelChoice,
  { from, seconds }: { from: Spins; seconds: number },
): number | null {
  const counter = { calls: 0 };
  const counted = counting(model, counter);
  const kernel = { ...registry.createKernel(choice, counted), tuned: undefined };
  const batch = samplerOf(counted, kernel).createBatch(1);
  batch.load([{ spins: from, random: Random.fromSeed('evaluations').save() }]);
  // The first step also pays for what later ones find in a cache.
  batch.advance(1);
  counter.calls = 0;
  const deadline = performance.now() + 1000 * seconds;
  let steps = 0;
  do batch.advance(1);
  while (++steps < MAX_STEPS && performance.now() < deadline);
  return counter.calls / steps || null;
}

function counting(model: Model, counter: { calls: number }): Model {
  const tally =
    <Args extends unknown[], Result>(call: (...args: Args) => Result) =>
    (...args: Args): Result => {
      counter.calls++;
      return call(...args);
    };
  const changes: Partial<Target> = {
    gradient: model.gradient && tally(model.gradient.bind(model)),
  };
  if (!isTarget(model)) return deriveModel(model, changes);
  const countingFlips: Target['track'] = (x) => {
    const state = track(model, x);
    return {
      spins: state.spins,
      flipGain: tally((site) => state.flipGain(site)),
      flip: (site) => state.flip(site),
    };
  };
  const countingValues: Target['trackValues'] = (x) => {
    const [tracker, space] = [trackValues(model, x), stateSpace(model)];
    return {
      state: tracker.state,
      gains(site, out) {
        counter.calls += space.cardinality(site) - 1;
        tracker.gains(site, out);
      },
      set: (site, value) => tracker.set(site, value),
    };
  };
  return deriveModel(model, {
    ...changes,
    evaluateBatch: undefined,
    logProb: tally((x) => model.logProb(x)),
    ...(model.cardinalities ? { trackValues: countingValues } : { track: countingFlips }),
  });
}
