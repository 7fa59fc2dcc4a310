// The mean jump says how fast a chain moves where it is. A small model is also probed for the two
// things that it hides: a barrier between modes, and states that are hard to leave.
import type { MetropolisKernel } from '../contracts/kernel.js';
import type { Spins, Target } from '../contracts/target.js';
import { hammingDistance } from '../states/spins.js';
import { findCrossings, type Crossing } from './barrier.js';
import { oneStepRates, siteBySiteRate } from './crossing-rate.js';
import { holdingTimes } from './holding-time.js';
import type { Trial } from './trials.js';

export interface Probe {
  readonly target: Target;
  readonly kernelAt: (eta: number) => MetropolisKernel;
  /** States that the chains were in. */
  readonly visited: readonly Spins[];
  /** For each estimate. */
  readonly samples: number;
}

/** No run is long enough to gain from crossings that are rarer. */
const LEAST_CROSSING_RATE = 1e-12;
/** The rate levels off as η grows, while other moves get rarer: this share of the best will do. */
const NEARLY_BEST = 0.75;
/** The share of the largest mean jump that an η must keep, unless it crosses a barrier in one step. */
const LEAST_JUMP = 0.5;
/** Spread over jump is the relaxation time of an average site. The slowest direction takes longer. */
const SLOWEST_OVER_MEAN = 3;

/** Chooses among the η of the `scan` and of `all` trials, each with the farthest jump first. */
export function probedEta(
  probe: Probe,
  { scan, all }: Record<'scan' | 'all', readonly Trial[]>,
): number {
  const moving = all.filter(({ jump }) => jump >= LEAST_JUMP * all[0].jump);
  const crossings = findCrossings(probe.target, probe.visited);
  if (crossings.length === 0) return leastSticky(probe, moving);
  // Where a crossing takes several steps, longer ones need fewer.
  return bestInOneStep(probe, crossings, scan) ?? Math.max(...moving.map(({ eta }) => eta));
}

/** The η that crosses most often, where one step is the best way across. */
function bestInOneStep(
  { target, kernelAt, samples }: Probe,
  crossings: readonly Crossing[],
  trials: readonly Trial[],
): number | undefined {
  const rateAt = oneStepRates(target, crossings, Math.ceil(samples / 2));
  const rates = trials.map(({ eta }) => rateAt(kernelAt(eta), eta));
  const best = Math.max(...rates);
  if (best <= Math.max(LEAST_CROSSING_RATE, siteBySiteRate(target, crossings[0]))) return undefined;
  const nearlyBest = trials.filter((_, index) => rates[index] >= NEARLY_BEST * best);
  return Math.min(...nearlyBest.map(({ eta }) => eta));
}

/** The η with the least time to move across the states' spread, plus the longest holding time. */
function leastSticky(
  { target, kernelAt, visited, samples }: Probe,
  trials: readonly Trial[],
): number {
  const kernels = trials.map(({ eta }) => kernelAt(eta));
  const holding = holdingTimes(target, kernels, visited[visited.length - 1], samples);
  const spread = SLOWEST_OVER_MEAN * meanDistance(visited);
  const times = trials.map(({ jump }, index) => (spread && spread / jump) + holding[index]);
  return trials[times.indexOf(Math.min(...times))].eta;
}

function meanDistance(states: readonly Spins[]): number {
  let sum = 0;
  for (const x of states) for (const y of states) sum += hammingDistance(x, y);
  return sum / states.length ** 2;
}
