// Functions cannot go to another thread. But a target that is just a pairwise model or an RBM can go
// as its weights, from which the same functions are made there.
import {
  hiddenLayerTarget,
  pairTablesTarget,
  pairwiseTarget,
  requireModel,
  type Model,
  type Target,
} from '@cubewalk/core';
import { isPlainForm } from '@cubewalk/core/internal';
import { fromBytes, toBytes } from '../files/typed-json.js';

const DATA = [
  ...(['pairwise', 'pairTables', 'hiddenLayer', 'cardinalities', 'valueLabels'] as const),
  ...(['dimension', 'name', 'labels', 'vartype'] as const),
  ...(['exchangeable', 'lattice', 'embedding', 'multilinear', 'cheapGradient'] as const),
];
/** Those that the formula gives, and one that only the calling thread reads. */
const FUNCTIONS = ['logProb', 'gradient', 'track', 'objective'];

export function isPortable(model: Model): boolean {
  const known: string[] = [...DATA, ...FUNCTIONS];
  const isKnown = ([key, value]: [string, unknown]): boolean =>
    value === undefined || known.includes(key);
  return isPlainForm(model) && Object.entries(model).every(isKnown);
}

export function encodeForm(model: Model): Uint8Array {
  return toBytes(Object.fromEntries(DATA.map((key) => [key, (model as Target)[key]])));
}

export function decodeForm(bytes: Uint8Array): Model {
  const data = fromBytes(bytes) as Target;
  const { pairwise, pairTables, hiddenLayer, cardinalities = [] } = data;
  const formula = pairwise
    ? pairwiseTarget(pairwise)
    : pairTables
      ? pairTablesTarget(cardinalities, pairTables)
      : hiddenLayer && hiddenLayerTarget(hiddenLayer);
  const traits = Object.fromEntries(DATA.map((key) => [key, data[key]]));
  return requireModel({ ...formula, ...traits }, "The job's model");
}
