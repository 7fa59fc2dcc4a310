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
import { inSharedMemory } from '../files/input.js';
import { fromBytes, toBytes } from '../files/typed-json.js';

const FORMULAS = ['pairwise', 'pairTables', 'hiddenLayer'] as const;
const DATA = [
  ...FORMULAS,
  ...(['cardinalities', 'valueLabels'] as const),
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

/** A portable model without its functions. */
export type Form = Pick<Target, (typeof DATA)[number]>;

function formOf(model: Model): Form {
  return Object.fromEntries(DATA.map((key) => [key, (model as Target)[key]])) as Form;
}

export function encodeForm(model: Model): Uint8Array {
  return toBytes(formOf(model));
}

export function decodeForm(bytes: Uint8Array): Model {
  return modelOf(fromBytes(bytes) as Form);
}

/**
 * The form with its weights in memory that threads share. A model that `isOurs` moves there too, and
 * its form has no names, which only a plugin could miss and which every thread would have to copy.
 */
export function sharedForm(model: Model, isOurs: boolean): Form {
  const form = formOf(model);
  const shared = FORMULAS.map((key) => {
    const weights = form[key];
    return [
      key,
      weights && Object.assign(isOurs ? weights : { ...weights }, sharedArrays(weights)),
    ];
  });
  return { ...form, ...Object.fromEntries(shared), ...(isOurs && { labels: undefined }) };
}

function sharedArrays(weights: object): object {
  const arrays = Object.entries(weights).filter(([, member]) => ArrayBuffer.isView(member));
  return Object.fromEntries(arrays.map(([key, array]) => [key, inSharedMemory(array)]));
}

export function modelOf(data: Form): Model {
  const { pairwise, pairTables, hiddenLayer, cardinalities = [] } = data;
  const formula = pairwise
    ? pairwiseTarget(pairwise)
    : pairTables
      ? pairTablesTarget(cardinalities, pairTables)
      : hiddenLayer && hiddenLayerTarget(hiddenLayer);
  const traits = Object.fromEntries(DATA.map((key) => [key, data[key]]));
  return requireModel({ ...formula, ...traits }, "The job's model");
}
