export type { GraphProblem, ModelFile, Reading } from './contracts/format.js';
export type {
  FlipStage,
  GeneralStage,
  Kernel,
  KernelTraits,
  MetropolisKernel,
  SingleSiteKernel,
  Stage,
  TwoStageKernel,
} from './contracts/kernel.js';
export type {
  Entry,
  FormatEntry,
  KernelChoice,
  KernelEntry,
  KernelSetup,
  Parameter,
  ParameterValues,
  ParsedSpec,
  Plugin,
  ReadOptions,
  RegistryLike,
  ScoreEntry,
  Spec,
  TargetEntry,
} from './contracts/plugin.js';
export type {
  ChainBatch,
  ChainState,
  Counters,
  Recorder,
  Sampler,
  ScreeningRecorder,
} from './contracts/sampler.js';
export type { Score, ScoreTraits } from './contracts/score.js';
export type {
  Denoise,
  Embedding,
  FactorGraph,
  Graph,
  HiddenLayer,
  Model,
  ModelTraits,
  Objective,
  PairTables,
  Pairwise,
  ScoreModel,
  Spins,
  Target,
  Tracker,
  ValueTracker,
  Vartype,
} from './contracts/target.js';

export { InputError, requireInteger, requirePositive, unknownName } from './errors.js';
export { LIMITS } from './limits.js';
export { counted, isDecimal } from './text.js';
export { compileWasm, wasmMemory } from './wasm.js';

export { drawByLogits, logSumExp, sigmoid, softplus } from './math/logistic.js';
export { Random, type Seed } from './math/random.js';
export { hammingDistance, showState, spinSum, stateAt, stateIndex } from './states/spins.js';
export { stateSpace, type StateSpace } from './states/state-space.js';

export {
  currentModel,
  defineTarget,
  droppedMembers,
  requireTarget,
  withName,
} from './targets/define.js';
export { batched, batchedGains } from './targets/batched.js';
export {
  DEFAULT_NOISE_LEVEL,
  denoiserModel,
  ownDenoiser,
  scoreOfDenoiser,
} from './targets/denoiser.js';
export { logProbTable } from './targets/enumerate.js';
export { factorEntry, factorGraphLogProb, ownFactorGraph } from './targets/factor-graph.js';
export { hiddenLayerTarget } from './targets/hidden-layer.js';
export {
  checkedLogProb,
  isTarget,
  modelName,
  ownBatch,
  requireModel,
  requireSpins,
} from './targets/model.js';
export { pairTablesTarget } from './targets/pair-tables.js';
export { pairwiseTarget } from './targets/pairwise.js';
export { temper } from './targets/temper.js';
export { graphOf, hasCheapUpdates, track } from './targets/track.js';
export { allGains, trackValues } from './targets/track-values.js';
export { fixedValue, readValue, valueNames, variableNames } from './targets/variables.js';

export { currentScore, defineScore } from './scores/define.js';

export { defineKernel } from './kernels/define.js';
export { metropolis } from './kernels/metropolis.js';
export { samplerOf } from './kernels/plain-sampler.js';
export { valueStage } from './kernels/value-stage.js';

export {
  definePlugin,
  type ParametersOf,
  type PluginDefinition,
} from './registry/define-plugin.js';
export { Registry } from './registry/registry.js';

export type { Block } from './driver/blocks.js';
export type { Progress, RunControl } from './driver/drive.js';
export { initialStates, type Init } from './driver/initial-states.js';
export type { RunOptions } from './driver/plan.js';
export type { Chain, Run } from './driver/run.js';
export { sample, type SampleOptions } from './driver/sample.js';
export { factorsOf, lazyFactor, ownFactors, sliceTable } from './targets/factors.js';
export type { Factor } from './contracts/target.js';
