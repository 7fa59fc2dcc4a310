import type { GraphProblem, ModelFile, Reading } from './format.js';
import type { Kernel } from './kernel.js';
import type { Score } from './score.js';
import type { Model, Vartype } from './target.js';

/** A plugin module's default export. The built-ins are plugins too. */
export interface Plugin {
  readonly name: string;
  readonly targets?: Readonly<Record<string, TargetEntry>>;
  readonly scores?: Readonly<Record<string, ScoreEntry>>;
  readonly kernels?: Readonly<Record<string, KernelEntry>>;
  readonly formats?: Readonly<Record<string, FormatEntry>>;
}

export interface Parameter {
  /** `'json'` is any value, such as a matrix, and is left to `create` to check. */
  readonly type: 'number' | 'integer' | 'boolean' | 'string' | 'json';
  readonly summary?: string;
  /** A parameter without a default must be given, unless it is `optional`. */
  readonly default?: unknown;
  readonly optional?: boolean;
  readonly min?: number;
  readonly max?: number;
  /** The only values allowed. */
  readonly choices?: readonly string[];
}

export type ParameterValues = Readonly<Record<string, unknown>>;

export interface Entry {
  readonly summary: string;
  /** Declared parameters are validated and listed. Without this, any are passed on as given. */
  readonly parameters?: Readonly<Record<string, Parameter>>;
  /** Parameters of small instances, for the conformance kit, where it cannot guess them. */
  readonly examples?: readonly ParameterValues[];
}

export interface TargetEntry extends Entry {
  create(parameters: ParameterValues): Model;
}

export interface ScoreEntry extends Entry {
  /**
   * It handles categorical models as well as spins. Otherwise it is refused on them.
   * @default false
   */
  readonly categorical?: boolean;
  /**
   * It depends on its kernel's step size, which `create` then gets where there is one.
   * @default false
   */
  readonly takesEta?: boolean;
  create(target: Model, parameters: ParameterValues, eta?: number): Score;
}

/** `score` and `eta` are there only where the kernel's entry takes them. */
export interface KernelSetup {
  readonly target: Model;
  readonly score: Score;
  readonly eta: number;
}

export interface KernelEntry extends Entry, Pick<ScoreEntry, 'categorical'> {
  readonly takes?: { readonly score?: boolean; readonly eta?: 'required' | 'optional' };
  create(setup: KernelSetup, parameters: ParameterValues): Kernel;
}

export interface FormatEntry {
  readonly summary: string;
  /** Its files are not text: it gets their bytes inflated, and otherwise as they are. */
  readonly binary?: boolean;
  /** It heeds the option `problem`, which is refused for any other format. */
  readonly readsGraphs?: boolean;
  /**
   * `true` where the content bears this format's mark, and `'maybe'` where only the layout fits,
   * which yields to another format's `true`. Without it, the format is read only when named.
   */
  detect?(file: ModelFile, options?: ReadOptions): boolean | 'maybe';
  read(file: ModelFile, options: ReadOptions): Reading;
}

export interface ReadOptions {
  /** The format that the user named. Without one it is told from the content. */
  readonly format?: string;
  readonly problem?: GraphProblem;
  readonly vartype?: Vartype;
  readonly maximize?: boolean;
  /**
   * The temperature at which the target will be sampled. It is not applied here: it only lets a
   * penalty for infeasible states be chosen to suit.
   * @default 1
   */
  readonly temperature?: number;
  /** What each broken constraint costs in log p, in place of an automatic choice. */
  readonly penalty?: number;
  readonly registry: RegistryLike;
}

/** An entry's name with its parameters, as text (`ising:rows=3,cols=3,J=0.4`) or taken apart. */
export type Spec = string | ParsedSpec;

export interface ParsedSpec {
  readonly name: string;
  readonly parameters?: ParameterValues;
}

/** A kernel by name, with the score and step size that it takes. Plain JSON, so it can travel. */
export interface KernelChoice {
  readonly kernel: Spec;
  readonly score?: Spec | null;
  readonly eta?: number | null;
}

export type Section = Exclude<keyof Plugin, 'name'>;
export type EntryOf<S extends Section> = NonNullable<Plugin[S]>[string];

/** The methods of `Registry`, through which a format reaches the other entries. */
export interface RegistryLike {
  names(section: Section): string[];
  entry<S extends Section>(section: S, spec: Spec): EntryOf<S>;
  createTarget(spec: Spec): Model;
  createScore(spec: Spec, target: Model): Score;
  createKernel(choice: KernelChoice, target: Model): Kernel;
}
