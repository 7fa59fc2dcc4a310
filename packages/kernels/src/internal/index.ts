// For @cubewalk/inference, which shares this package's version. Nothing here is a promise.
export { hostedAnneal } from '../annealing/anneal.js';
export { annealingSampler, type Cooling } from '../annealing/annealing-sampler.js';
export { isBetter, type Candidate } from '../annealing/descent.js';
export { withRunnersUp } from '../annealing/runners-up.js';
export { asPairwise, type Coarsening } from '../ground-states/graphs/spin-graph.js';
export type { IslandTask } from '../ground-states/evolution.js';
export type { Island } from '../ground-states/island.js';
export {
  canSearch,
  reducePairwise,
  runIslandHere,
  searchGroundState,
  type IslandRunner,
} from '../ground-states/search.js';
export { asFerromagnet } from '../bonds/frustration.js';
export {
  hasFastBlockGibbs,
  importanceSampler,
  type Annealing,
  type Reference,
} from '../annealing/importance-sampler.js';
export { needsGradientSteps } from '../annealing/langevin-mover.js';
export { sweepSeconds } from '../replicas/replicate.js';
export { ladderTuner } from '../tempering/ladder-tuner.js';
export type { Ladder } from '../tempering/ladder.js';
export { hostedLogZ } from '../tempering/log-z.js';
export { readoutSampler, rungDoubt, type Readout } from '../tempering/readout.js';
export { temperingReport } from '../tempering/report.js';
export { withRungsAt } from '../tempering/spacing.js';
export { temperedSampler } from '../tempering/tempered-sampler.js';
