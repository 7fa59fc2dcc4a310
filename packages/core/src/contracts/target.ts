/** A state: one entry, -1 or +1, for each site. */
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
  /** The model ignores the order of its sites. */
  readonly exchangeable?: boolean;
  /** Site (r, c) has index r·cols + c. Used for drawing. */
  readonly lattice?: { readonly rows: number; readonly cols: number };
  /** Set where the sites are the free variables of a larger model. */
  readonly embedding?: Embedding;
}

/** A distribution on {-1,+1}^d. `dimension` and `logProb` suffice; the rest is optional. */
export interface Target extends ModelTraits {
  /** Unnormalised, and finite in every state. */
  logProb(x: Spins): number;
  /** The gradient of the target's own continuation of log p to real x: the Stein score. */
  gradient?(x: Spins, out: Float64Array): void;
  /** That continuation is linear in each variable, so its gradient is the Glauber score. */
  readonly multilinear?: boolean;
  /** Cheap single-flip updates, starting from `x`, which the tracker then changes in place. */
  track?(x: Spins): Tracker;
  /** A whole `gradient` costs far less than the flip gains of all sites, even with `track`. */
  readonly cheapGradient?: boolean;
  /** The sites whose flip gain can change when a given site flips, itself left out. */
  readonly graph?: Graph;
  /** log p as a quadratic form. Cheap updates and the graph follow from it. */
  readonly pairwise?: Pairwise;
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
  /** The larger model's state with its fixed values, and 0 at each free variable, in site order. */
  readonly fixed: Int8Array;
  /** The names of all the larger model's variables. */
  readonly labels?: readonly string[];
}
