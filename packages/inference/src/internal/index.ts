// For the packages above, which share this package's version. Nothing here is a promise.
export { describeCells, skipNotes } from '../cells/messages.js';
export type { Cell, CellOptions, CellTask, Choice } from '../cells/types.js';
export type { ChosenKernel } from '../defaults/choose-kernel.js';
export { engineFor, type SamplerChoice } from '../engine/chains.js';
export { runTasks } from '../engine/tasks.js';
export { WATCH_SCHEMA } from '../engine/watch.js';
export {
  Arena,
  solve,
  type Answer,
  type EliminationTask,
} from '../exact/elimination/running/passes.js';
export { MAX_ENUMERATED } from '../exact/enumerate.js';
export { DEFAULT_MAX_MEMORY } from '../exact/elimination/elimination.js';
export * as is from '../options/schema.js';
export { inlineHost, type Host } from '../problem/host.js';
export { createRegistry } from '../problem/plugins.js';
export {
  assignmentsOf,
  examine,
  isModel,
  MODEL_SCHEMA,
  shapeModel,
  sourceOf,
  type Assignments,
  type Problem,
  type Source,
} from '../problem/problem.js';
export { ownValues, spinsOf } from '../problem/values.js';
export { ANALYZE_SCHEMA, analyzeProblem, stepSize } from '../questions/analyze.js';
export { CHECK_SCHEMA, checkEntries } from '../questions/check.js';
export { COMPARE_SCHEMA, compareProblem } from '../questions/compare/compare.js';
export type { Winner } from '../questions/compare/ranking.js';
export { inspectProblem } from '../questions/inspect.js';
export { listRegistry } from '../questions/list.js';
export { LOG_Z_SCHEMA, logZProblem } from '../questions/log-z.js';
export { OPTIMIZE_SCHEMA, optimizeProblem } from '../questions/optimize/optimize.js';
export { SAMPLE_SCHEMA, sampleProblem, type ChainRunner } from '../questions/sample/sample.js';
export { MARGINALS_SCHEMA, marginalsProblem } from '../questions/marginals/marginals.js';
export {
  evaluator,
  OBSERVE_SCHEMA,
  requireObservables,
  requireOtherNames,
} from '../observables/observables.js';
export { hottestOf, SCAN_SCHEMA, scanProblem } from '../questions/scan/scan.js';
export { GENERATE_SCHEMA, generateProblem } from '../questions/generate.js';
export {
  runIslandHere,
  type Island,
  type IslandRunner,
  type IslandTask,
} from '@cubewalk/kernels/internal';
