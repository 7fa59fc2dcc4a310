// For cubewalk's own packages, which share this package's version. Nothing here is a promise.
export { concatenate } from '../driver/concatenate.js';
export { drive } from '../driver/drive.js';
export { inlineEngine, type Engine, type InlineEngine } from '../driver/engine.js';
export { INIT_RULES } from '../driver/initial-states.js';
export { joinResults } from '../driver/join-results.js';
export { DEFAULT_CHAINS, freshSeed, planRun, type Plan } from '../driver/plan.js';
export { Pace } from '../driver/pace.js';
export type { ChainRecord, Observer } from '../driver/recording.js';
export { addCounters, type RunState } from '../driver/run-state.js';
export { runOf, type DrivenRun } from '../driver/run.js';
export { sampleWith } from '../driver/sample.js';
export type { ChainResult, Segment } from '../driver/segment.js';
export { untilStopped } from '../driver/until-stopped.js';
export { checkDeadline, OutOfTime, withDeadline } from '../deadline.js';
export { requireKnownOptions, SystemError } from '../errors.js';
export { forgoWasm } from '../wasm.js';
export { Proposal } from '../kernels/metropolis.js';
export { checkedFlipLogits } from '../kernels/stage.js';
export { claimsExactness, currentKernel } from '../kernels/define.js';
export { parseSpec, specText } from '../registry/spec.js';
export { printable, safeMessage, withoutPassword } from '../safe-text.js';
export { deriveModel } from '../targets/define.js';
export { raise } from '../targets/temper.js';
export {
  entryNames,
  nested,
  overEntries,
  overVariables,
  variableSpace,
} from '../targets/variables.js';
export { etaTuner, type KernelFamily } from '../tuning/eta-tuner.js';
export { OPENING_SWEEPS, withBlackBoxOpening } from '../tuning/opening.js';
export { fixedSetting, withOpening, type Phase, type Tuner } from '../tuning/tuner.js';
export { roundingDoubt } from '../math/rounding.js';
export { visitStates } from '../batching/lookahead.js';
export { probeModel, requireBatchAgreement } from '../targets/probe.js';
export { figure } from '../text.js';
export { isPlainForm } from '../targets/forms.js';
export type { DriveHooks } from '../driver/drive.js';
export { requireFit } from '../kernels/validate-kernel.js';
export { isValueStage, normalize, undefinedMove } from '../kernels/value-stage.js';
export { factorSum, tableOffsets } from '../targets/factors.js';
export { NATIVE_CALLS } from '../native-calls.js';
