// For cubewalk's own packages, which share this package's version. Nothing here is a promise.
export { drive } from '../driver/drive.js';
export { inlineEngine, type Engine, type InlineEngine } from '../driver/engine.js';
export { INIT_RULES } from '../driver/initial-states.js';
export { joinResults } from '../driver/join-results.js';
export { packedSize, unpackDraw } from '../driver/packed-draws.js';
export { DEFAULT_CHAINS, freshSeed, planRun, type Plan } from '../driver/plan.js';
export type { RunState } from '../driver/run-state.js';
export { runOf, type DrivenRun } from '../driver/run.js';
export { sampleWith } from '../driver/sample.js';
export type { ChainResult, Segment } from '../driver/segment.js';
export { untilStopped } from '../driver/until-stopped.js';
export { requireInteger, requireKnownOptions, requirePositive, unknownName } from '../errors.js';
export { Proposal } from '../kernels/metropolis.js';
export { checkedFlipLogits } from '../kernels/stage.js';
export { LIMITS } from '../limits.js';
export { showState } from '../math/spins.js';
export { parseSpec, specText } from '../registry/spec.js';
export { logProbTable } from '../targets/enumerate.js';
export {
  checkedLogProb,
  deriveModel,
  modelName,
  requireModel,
  withName,
} from '../targets/model.js';
export { raise } from '../targets/temper.js';
export { graphOf, hasCheapUpdates } from '../targets/track.js';
export { overVariables } from '../targets/variables.js';
export { etaTuner } from '../tuning/eta-tuner.js';
export { fixedSetting, withOpening, type Phase, type Tuner } from '../tuning/tuner.js';
export { roundingDoubt } from '../math/rounding.js';
export { probeModel } from '../targets/probe.js';
