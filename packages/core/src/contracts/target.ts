/** A state: one entry for each site. It is -1 or +1, or in a categorical model 0 … Kᵢ − 1. */
export type Spins = Int8Array;

/** The values in which a model is stated. Inside, 0 is always the spin -1. */
export type Vartype = 'spin' | 'binary';

/** What any model may say about itself, whether or not its log p is known. */
export interface ModelTraits {
  readonly dimension: number;
  /** How messages refer to the model. */
  readonly name?: string;
  /**
   * The variables' names.
   * @default their indices
   */
  readonly labels?: readonly string[];
  /** @default 'spin' */
  readonly vartype?: Vartype;
  /**
   * Makes the model categorical: site i takes the values 0 … cardinalities[i] − 1, at most 127.
   * @default none: the sites are spins
   * @example [3, 2, 4]
   */
  readonly cardinalities?: ArrayLike<number>;
  /**
   * The names of each variable's values, in order. A spin has two, of which the first is for −1.
   * @example [['low', 'medium', 'high'], ['no', 'yes']]
   */
  readonly valueLabels?: readonly (readonly string[])[];
  /** The model ignores the order of its sites. */
  readonly exchangeable?: boolean;
  /** Site (r, c) has index r·cols + c. Used for drawing. */
  readonly lattice?: { readonly rows: number; readonly cols: number };
  /** Set where the sites are the free variables of a larger model. */
  readonly embedding?: Embedding;
  /** A denoiser of spins, such as a trained one. It opens the `denoiser` score and `generate`. */
  denoise?: Denoise;
}

/**
 * Writes to `logits[k][i]` the log odds of xᵢ = +1, given that noise which flips each spin with
 * probability σ(−2α) turned x into `noisy[k]`.
 */
export type Denoise = (
  noisy: readonly Spins[],
  alpha: number,
  logits: readonly Float64Array[],
) => void;

/** A distribution on spins or on categorical variables. `dimension` and `logProb` suffice; the rest is optional. */
export interface Target extends ModelTraits {
  /** Unnormalised, and finite in every state. */
  logProb(x: Spins): number;
  /**
   * The gradient of the target's own continuation of log p to real x: the Stein score. A categorical
   * model's is in the one-hot input, with an entry for each value of each site.
   */
  gradient?(x: Spins, out: Float64Array): void;
  /**
   * `logProb` of many states in one call, and their `gradient` where `gradients` is given, which
   * it is only if the target has that member. Chains then step in lockstep.
   */
  evaluateBatch?(
    states: readonly Spins[],
    logProbs: Float64Array,
    gradients?: readonly Float64Array[],
  ): void;
  /** That continuation is linear in each variable, so its gradient is the Glauber score. */
  readonly multilinear?: boolean;
  /** Cheap single-flip updates, starting from `x`, which the tracker then changes in place. */
  track?(x: Spins): Tracker;
  /** The same for a categorical model. */
  trackValues?(x: Spins): ValueTracker;
  /** A whole `gradient` costs far less than the flip gains of all sites, even with `track`. */
  readonly cheapGradient?: boolean;
  /** The sites whose flip gain can change when a given site flips, itself left out. */
  readonly graph?: Graph;
  /** log p as a quadratic form. Cheap updates and the graph follow from it. */
  readonly pairwise?: Pairwise;
  /** The same for a categorical model: log p as a table for each site and each edge. */
  readonly pairTables?: PairTables;
  /**
   * log p as a sum of tables, with −∞ exactly where a state is infeasible. It opens exact answers by
   * variable elimination. A target with `pairwise` or `pairTables` and no `isFeasible` needs none.
   * @example () => [{ sites: [0, 1], logs: [1, 0, 0, 1] }]
   */
  factors?(): Iterable<Factor>;
  /** log p as a sum of look-ups, penalties included. It opens the fast sweep of factor graphs. */
  readonly factorGraph?: FactorGraph;
  /** log p as a restricted Boltzmann machine's. `gradient` must be that formula's. */
  readonly hiddenLayer?: HiddenLayer;
  /** False where the true p is 0 and `logProb` holds a finite penalty in its place. */
  isFeasible?(x: Spins): boolean;
  /** What the model's author optimises: a cut, an energy, a cost. Temperature leaves it alone. */
  readonly objective?: Objective;
}

/** A model known only by its score, such as a learned one. */
export interface ScoreModel extends ModelTraits {
  gradient(x: Spins, out: Float64Array): void;
}

export type Model = Target | ScoreModel;

/** A state that is cheap to change one site at a time. */
export interface Tracker {
  readonly spins: Spins;
  /** log p(x with `site` flipped) − log p(x), which is −2 xᵢ gᵢ for the Glauber score g. */
  flipGain(site: number): number;
  /** Flips `spins[site]` and updates whatever is cached. */
  flip(site: number): void;
}

/** A term of log p that depends on a few distinct sites, or on none. */
export interface Factor {
  readonly sites: ArrayLike<number>;
  /** For each joint value, with the last site changing fastest. A spin's −1 comes before its +1. */
  readonly logs: ArrayLike<number>;
}

/** A state that is cheap to change, by the indices of its sites' values. */
export interface ValueTracker {
  readonly state: Spins;
  /** Writes to `out[k]` log p(x with `site` at value k) − log p(x), for each of the site's values. */
  gains(site: number, out: Float64Array): void;
  /** Sets the site's value in `state`, and updates whatever is cached. */
  set(site: number, value: number): void;
}

/** Site i's neighbours are `neighbours[offsets[i] .. offsets[i + 1])`, each listed once. */
export interface Graph {
  readonly offsets: Int32Array;
  readonly neighbours: Int32Array;
}

/** log p = constant + Σᵢ fieldsᵢ xᵢ + Σᵢ<ⱼ Jᵢⱼ xᵢxⱼ. An edge is stored at both its ends. */
export interface Pairwise extends Graph {
  readonly constant: number;
  readonly fields: Float64Array;
  /** Jᵢⱼ for each entry of `neighbours`. */
  readonly couplings: Float64Array;
}

/** log p = constant + Σᵢ hᵢ(xᵢ) + Σᵢ<ⱼ Jᵢⱼ(xᵢ, xⱼ). An edge is stored at both its ends. */
export interface PairTables extends Graph {
  readonly constant: number;
  /** hᵢ(k), for each value of each site in order. */
  readonly fields: Float64Array;
  /** For each entry of `neighbours`, where its table starts. Edges may share a table. */
  readonly tableStarts: Int32Array;
  /** At site i, Jᵢⱼ(k, l) lies l · Kᵢ + k past its table's start. */
  readonly tables: Float64Array;
}

/**
 * log p = Σ_f values[entry of f]. The entry is `valueStarts[f]` plus max(0, xᵢ · stride) for each of
 * f's sites. So a table's strides are products of cardinalities, and on spins, strides of ±1 count a
 * clause's true literals. Only a spin may have a negative stride.
 */
export interface FactorGraph {
  /** Factor f has the slots `slotStarts[f] .. slotStarts[f + 1]` of `sites` and `strides`. Its sites differ. */
  readonly slotStarts: Int32Array;
  readonly sites: Int32Array;
  readonly strides: Int32Array;
  /** Factor f has the `values` from `valueStarts[f]` up to `valueStarts[f + 1]`. */
  readonly valueStarts: Int32Array;
  readonly values: Float64Array;
  /** With `isFeasible`: a state is infeasible exactly where it takes one of these entries. */
  readonly barred?: Int32Array;
}

/**
 * log p = power · [constant + aᵀx + Σⱼ log 2cosh(bⱼ + (Wx)ⱼ)]. At power 1 that is the sum over hidden
 * spins y of exp(constant + aᵀx + bᵀy + yᵀWx).
 */
export interface HiddenLayer {
  readonly constant: number;
  readonly visibleBias: Float64Array;
  readonly hiddenBias: Float64Array;
  /** Wⱼᵢ is at i · hidden + j: what one flip touches lies together. */
  readonly weights: Float64Array;
  /** 1, unless the target is tempered. */
  readonly power: number;
}

export interface Objective {
  readonly name: string;
  readonly sense: 'minimize' | 'maximize';
  value(x: Spins): number;
}

export interface Embedding {
  /** For each of the larger model's variables: 0 if it is free, else its spin, or its value plus 1. */
  readonly fixed: Int8Array;
  /** These three are of all the larger model's variables. */
  readonly labels?: readonly string[];
  readonly cardinalities?: ArrayLike<number>;
  readonly valueLabels?: readonly (readonly string[])[];
}
