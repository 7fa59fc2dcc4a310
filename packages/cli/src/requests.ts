// A request holds a command's arguments and flags, in camel case.
import { type Spec, type Vartype } from '@cubewalk/core';
import type * as node from '@cubewalk/node';
import type { ReproduceOptions } from '@cubewalk/paper';

/** What every call that takes a model is given. Paths are from the current folder. */
export interface ModelRequest extends Pick<
  node.ModelOptions,
  'temperature' | 'format' | 'problem' | 'maximize' | 'penalty' | 'evidence'
> {
  /** `name:key=value,…`, a model file, a module whose default export is a target, or `-`. */
  readonly target: Spec;
  /**
   * The values of the variables, where the file is silent. The calls also take `'categorical'`.
   * @default what the format says
   */
  readonly vartype?: Vartype;
  /**
   * Paths or package names.
   * @default []
   */
  readonly plugins?: readonly string[];
  /**
   * Variables to fix, with values in the model's own terms.
   * @default []
   * @example [['rain', 1]]
   */
  readonly clamp?: readonly (readonly [name: string, value: number])[];
}

interface ReportRequest {
  /**
   * An `.html` file for a page of plots, which works offline.
   * @default none
   */
  readonly report?: string;
}

/** The options that have flags, beyond those of every model. */
type Flags<Options> = Omit<Options, keyof ModelRequest | keyof node.Watch | 'onDraw' | 'traces'>;

export interface SampleRequest extends ModelRequest, ReportRequest, Flags<node.SampleOptions> {}
export interface MarginalsRequest
  extends ModelRequest, ReportRequest, Flags<node.MarginalsOptions> {}
export interface ScanRequest
  extends
    Omit<ModelRequest, 'temperature'>,
    ReportRequest,
    Flags<node.ScanOptions>,
    Pick<node.ScanOptions, 'temperature'> {}
export interface OptimizeRequest extends ModelRequest, Flags<node.OptimizeOptions> {}
export interface GenerateRequest extends ModelRequest, Flags<node.GenerateOptions> {}
export type GenerateResult = Omit<node.GenerateResult, 'states'>;
export interface AnalyzeRequest extends ModelRequest, ReportRequest, Flags<node.AnalyzeOptions> {}

export interface CompareRequest extends ModelRequest, ReportRequest, Flags<node.CompareOptions> {
  readonly kernel?: readonly Spec[];
  readonly score?: readonly Spec[];
}

export interface CheckRequest
  extends Flags<node.CheckOptions>, Pick<ModelRequest, 'plugins' | 'vartype'> {
  /** Names, which may carry parameters, model files, or modules whose default export is a target. */
  readonly targets?: readonly Spec[];
}

export type ReproduceRequest = Omit<ReproduceOptions, keyof node.Watch>;
export type WorkerRequest = Omit<node.WorkerOptions, 'onNote'>;

// These types stay as narrow as they were released, so that older programs compile.
export interface InspectResult extends Omit<node.InspectResult, 'vartype'> {
  /** It is `'categorical'` for such a model. */
  readonly vartype: Vartype;
}

export interface LogZRequest extends ModelRequest, Flags<Omit<node.LogZOptions, 'method'>> {
  /** `logZModel` also takes `'elimination'` and `'annealed-importance'`. */
  readonly method?: LogZResult['method'];
}

export interface LogZResult extends Omit<node.LogZResult, 'method'> {
  /** It may also be `'elimination'` or `'annealed-importance'`. */
  readonly method: Exclude<node.LogZResult['method'], 'elimination' | 'annealed-importance'>;
}

export interface OptimizeResult extends Omit<node.OptimizeResult, 'method' | 'proven' | 'states'> {
  /** These two are always there. */
  readonly proven?: boolean;
  readonly states?: node.RankedState[];
  /** It may also be `'elimination'`. */
  readonly method: Exclude<node.OptimizeResult['method'], 'elimination'>;
}
