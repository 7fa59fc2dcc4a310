export type {
  AnalyzeResult,
  CellResult,
  CompareResult,
  GenerateResult,
  InspectResult,
  KernelResult,
  ListedEntry,
  Listing,
  LogZResult,
  MarginalsResult,
  ModelFacts,
  Observables,
  OptimizeResult,
  RankedState,
  SampleResult,
  ScanResult,
  Watch,
} from '@cubewalk/inference';
export { startWorker, type RunningWorker, type WorkerOptions } from './cluster/start-worker.js';
export type { Placement } from './jobs/pool.js';
export type { TargetSource } from './model/open-model.js';
export type { ObserveOptions } from './modules/observables.js';
export type { PluginOptions } from './modules/plugins.js';
export { pngOf } from './outputs/png.js';
export { generate, readStates, type GenerateOptions } from './questions/generate.js';
export type { ModelOptions } from './questions/open-problem.js';
export {
  analyze,
  check,
  compare,
  inspect,
  list,
  logZ,
  marginals,
  optimize,
  type AnalyzeOptions,
  type CheckOptions,
  type CompareOptions,
  type LogZOptions,
  type MarginalsOptions,
  type OptimizeOptions,
} from './questions/questions.js';
export { sample, type SampleOptions } from './questions/sample.js';
export { scan, type ScanOptions } from './questions/scan.js';
