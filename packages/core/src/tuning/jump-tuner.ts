import type { MetropolisKernel } from '../contracts/kernel.js';
import type { Target } from '../contracts/target.js';
import { stateSpace } from '../states/state-space.js';
import { acceptanceTuner } from './acceptance-tuner.js';
import { probedEta } from './bottlenecks.js';
import { etaAt, oneFlipTheta, thetaOf } from './eta-scale.js';
import { attempt } from './probed-states.js';
import { fallbackEta, rankTrials, stillAccepts } from './trials.js';
import type { Phase, Tuner } from './tuner.js';

const SETTLING_ACCEPTANCE = 0.6;
/** Steep gradients can need an η far below the grid, so the scan also covers where chains settled. */
const AROUND_SETTLED = [-1, 0.5, 2];
/** At η = 16, where the noise is close to uniform, and a larger η changes little. */
const LARGEST_THETA = 2;
const FINALISTS = 3;
const NEARBY = [-0.5, 0, 0.5];

/** Beyond this the probes cost more than they are likely to find. */
const MAX_PROBED_ENTRIES = 128;
const WATCHED_CHAINS = 4;
/** Fewer samples after a short warm-up, so that the probes take fewer evaluations than it. */
const SAMPLES = { most: 64, stepsForEach: 125 };

/**
 * Finds the η with the largest mean Hamming jump, unless probes show a bottleneck that another η
 * passes sooner.
 *
 * The chains first settle at an η that accepts, since on their way down from the start they jump
 * far at any η. A scan then names the finalists. Those and their neighbours are tried, then the
 * best two of them again, and last the choice.
 */
export function jumpTuner(
  target: Target,
  kernelAt: (eta: number) => MetropolisKernel,
  chains: number,
  timeLimit?: number,
): Tuner<number> {
  const space = stateSpace(target);
  const settling = acceptanceTuner(space, chains, SETTLING_ACCEPTANCE);
  const grid: number[] = [];
  for (let theta = Math.floor(oneFlipTheta(space)) - 1; theta <= LARGEST_THETA; theta++) {
    grid.push(theta);
  }
  // Checkpoints store phases by position, so these counts must stay as they are.
  const points = AROUND_SETTLED.length + grid.length;
  const scanned = 2 * points;
  const refined = scanned + FINALISTS * NEARBY.length;
  const stage = (phases: number, share: number): number[] =>
    Array<number>(phases).fill(share / phases);
  const finalists = (phases: readonly Phase<number>[]): number[] =>
    rankTrials(phases, chains)
      .slice(0, FINALISTS)
      .map(({ eta }) => eta);

  function probed(done: readonly Phase<number>[]): number | undefined {
    const visited = done.slice(points).flatMap(({ lastStates = [] }) => lastStates);
    if (visited.length === 0) return undefined;
    const steps = chains * done.reduce((sum, phase) => sum + phase.steps, 0);
    const samples = Math.min(SAMPLES.most, Math.ceil(steps / SAMPLES.stepsForEach));
    const [scan, all] = [scanned, done.length].map((end) =>
      rankTrials(done.slice(points, end), chains),
    );
    return attempt(
      () => probedEta({ target, kernelAt, visited, samples }, { scan, all }),
      timeLimit,
    );
  }

  return {
    shares: [
      ...stage(points, 15),
      ...stage(points, 35),
      ...stage(refined - scanned, 30),
      ...stage(FINALISTS, 20),
    ],
    minSteps: 2000,
    watchedChains: space.entries <= MAX_PROBED_ENTRIES ? WATCHED_CHAINS : 0,
    next(done) {
      if (done.length < points) return settling.next(done);
      if (done.length < scanned) {
        const settled = thetaOf(settling.next(done.slice(0, points)));
        const scan = [...AROUND_SETTLED.map((shift) => settled + shift), ...grid];
        return etaAt(scan[done.length - points]);
      }
      if (done.length < refined) {
        const trials = finalists(done.slice(points, scanned)).flatMap((eta) =>
          NEARBY.map((shift) => etaAt(thetaOf(eta) + shift)),
        );
        return trials[(done.length - scanned) % trials.length];
      }
      const last = finalists(done.slice(scanned, refined));
      const final = done.length - refined;
      if (final < FINALISTS - 1) return last[final % last.length];
      const finals = done.slice(scanned).filter(({ setting }) => last.includes(setting));
      if (final < FINALISTS) return probed(done) ?? finalists(finals)[0];
      // The choice has had the last phase to itself, to show that it accepts.
      if (stillAccepts(done.slice(points), chains)) return done[done.length - 1].setting;
      return fallbackEta(done.slice(scanned), chains);
    },
  };
}
