import {
  InputError,
  LIMITS,
  Random,
  requireInteger,
  type HiddenLayer,
  type Seed,
  type Vartype,
} from '@cubewalk/core';
import {
  listOf,
  numberForEach,
  numbersOf,
  requireFinite,
  requireTerms,
  requireVartype,
} from '../support/parameters.js';

export type RbmParameters = {
  /** The numbers of units. Given weights imply them. */
  visible?: number;
  hidden?: number;
  /** Without `weights`, they are drawn from N(0, scale²). Defaults: seed 0, scale 1/√visible. */
  seed?: Seed;
  scale?: number;
  /** A row for each hidden unit, a column for each visible one. */
  weights?: ArrayLike<ArrayLike<number>>;
  /**
   * One number for all units, or one each.
   * @default 0
   */
  visibleBias?: number | ArrayLike<number>;
  hiddenBias?: number | ArrayLike<number>;
  /** The values of both layers: ±1, the default, or 0/1, as in most trained machines. */
  vartype?: Vartype;
};

/** A machine on spins: log p(x, y) = constant + aᵀx + bᵀy + yᵀWx. */
export type RbmWeights = Omit<HiddenLayer, 'power'>;

export function rbmWeights(parameters: RbmParameters): RbmWeights {
  const { visibleBias = 0, hiddenBias = 0, vartype = 'spin' } = parameters;
  requireVartype(vartype);
  const { visible, hidden, weights } =
    parameters.weights === undefined ? drawn(parameters) : given(parameters);
  const machine = {
    constant: 0,
    visibleBias: numberForEach('visibleBias', visibleBias, visible),
    hiddenBias: numberForEach('hiddenBias', hiddenBias, hidden),
    weights,
  };
  return vartype === 'binary' ? fromBits(machine) : machine;
}

type Layers = { visible: number; hidden: number; weights: Float64Array };

function emptyLayers(visible: number, hidden: number): Layers {
  requireInteger('The number of visible units', visible, 1, LIMITS.variables);
  requireInteger('The number of hidden units', hidden, 1, LIMITS.variables);
  requireTerms(visible * hidden);
  return { visible, hidden, weights: new Float64Array(visible * hidden) };
}

function drawn({ visible, hidden, seed = 0, scale }: RbmParameters): Layers {
  if (visible === undefined || hidden === undefined) {
    throw new InputError('An RBM needs its weights, or its size, as in rbm:visible=20,hidden=10.');
  }
  const layers = emptyLayers(visible, hidden);
  scale ??= 1 / Math.sqrt(visible);
  requireFinite({ scale });
  const random = Random.fromUnhashedSeed(seed, 'rbm');
  for (let k = 0; k < layers.weights.length; k++) layers.weights[k] = scale * random.normal();
  return layers;
}

function given({ visible, hidden, seed, scale, weights }: RbmParameters): Layers {
  if (seed !== undefined || scale !== undefined) {
    throw new InputError('An RBM with given weights draws none. Leave seed and scale out.');
  }
  const rows = listOf('weights (a row for each hidden unit)', weights, hidden);
  const layers = emptyLayers(visible ?? listOf('weights[0]', rows[0]).length, rows.length);
  for (let j = 0; j < layers.hidden; j++) {
    const row = numbersOf(`weights[${j}]`, rows[j], layers.visible);
    for (let i = 0; i < row.length; i++) layers.weights[i * layers.hidden + j] = row[i];
  }
  return layers;
}

/** Substitutes (1 + spin)/2 for each bit of both layers. */
function fromBits(bits: RbmWeights): RbmWeights {
  const weights = bits.weights.map((weight) => weight / 4);
  const visibleBias = bits.visibleBias.map((bias) => bias / 2);
  const hiddenBias = bits.hiddenBias.map((bias) => bias / 2);
  let constant = 0;
  for (const terms of [weights, visibleBias, hiddenBias])
    for (const term of terms) constant += term;
  weights.forEach((weight, k) => {
    visibleBias[Math.floor(k / hiddenBias.length)] += weight;
    hiddenBias[k % hiddenBias.length] += weight;
  });
  return { constant, visibleBias, hiddenBias, weights };
}
