export type { CellName, CellResult, SkippedCell } from './cells/types.js';
export type { Watch } from './engine/watch.js';
export type { PluginOptions } from './problem/plugins.js';
export type { ModelFacts, ModelOptions } from './problem/problem.js';
export { analyze, type AnalyzeOptions, type AnalyzeResult } from './questions/analyze.js';
export { check, type CheckOptions } from './questions/check.js';
export { compare, type CompareOptions, type CompareResult } from './questions/compare/compare.js';
export type { KernelResult } from './questions/compare/ranking.js';
export { inspect, type InspectResult } from './questions/inspect.js';
export { list, type ListedEntry, type Listing } from './questions/list.js';
export { logZ, type LogZOptions, type LogZResult } from './questions/log-z.js';
export {
  optimize,
  type OptimizeOptions,
  type OptimizeResult,
  type RankedState,
} from './questions/optimize/optimize.js';
export {
  sample,
  type ChainTraces,
  type SampleOptions,
  type SampleResult,
  type Traces,
} from './questions/sample/sample.js';
export type { EliminationCost } from './exact/elimination/elimination.js';
export {
  marginals,
  type MarginalsOptions,
  type MarginalsResult,
} from './questions/marginals/marginals.js';
export type { Observables, ObserveOptions } from './observables/observables.js';
export { scan, type ScanOptions, type ScanPoint, type ScanResult } from './questions/scan/scan.js';
export type { Estimate, Estimates } from './questions/scan/thermodynamics.js';
export { generate, type GenerateOptions, type GenerateResult } from './questions/generate.js';
