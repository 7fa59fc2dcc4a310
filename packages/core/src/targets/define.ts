// Copies of a model, which keep no member that describes another distribution than theirs.
import type { Model, Target } from '../contracts/target.js';
import { InputError } from '../errors.js';
import { originOf, withOrigin } from '../origin.js';
import { looksAlike } from './compare.js';
import { isTarget, modelName } from './model.js';

type Member = keyof Target;

interface Origin {
  /** The members as they were defined. */
  readonly members: Target;
  readonly dropped: readonly Member[];
}

/** They are read in place of `logProb`, so they go with it: no probe could see every difference. */
const STAND_INS: readonly Member[] = [
  'pairwise',
  'track',
  'graph',
  'hiddenLayer',
  'pairTables',
  'trackValues',
  'factors',
  'factorGraph',
  'evaluateBatch',
  'denoise',
];
/** They only guide a kernel or label a result, and stay where the new `logProb` looks like the old. */
const GUIDES: readonly Member[] = [
  'gradient',
  'multilinear',
  'cheapGradient',
  'exchangeable',
  'objective',
];
const OF_THE_GRADIENT: readonly Member[] = [
  'multilinear',
  'hiddenLayer',
  'evaluateBatch',
  'denoise',
];

/**
 * Records that a target's members belong together. Where a copy of it is later given another
 * `logProb` or `gradient`, the members that were built for the old one are ignored.
 * @example
 * const chain = defineTarget({ dimension, logProb, track });
 * const tilted = { ...chain, logProb: (x) => chain.logProb(x) + x[0] }; // Runs without `track`.
 */
export function defineTarget<M extends Model>(model: M): M {
  return copyOf(currentModel(model));
}

/** The model without the members that a spread has left over from another. Most often, itself. */
export function currentModel<M extends Model>(model: M): M {
  const { members, dropped = [] } = originOf<Origin>(model) ?? {};
  const { logProb, gradient, isFeasible } = model as Target;
  const isLike = (other: Defining): boolean =>
    logProb === other.logProb && gradient === other.gradient && isFeasible === other.isFeasible;
  if (!members || isLike(members)) return model;
  const known = currentModels.get(model);
  if (known && isLike(known)) return known.model as M;

  const outdated = [
    ...(gradient && gradient !== members.gradient ? OF_THE_GRADIENT : []),
    ...(logProb === members.logProb ? [] : STAND_INS),
    ...(isFeasible === members.isFeasible ? [] : (['factors', 'factorGraph'] as const)),
    ...(logProb === members.logProb || looksAlike(model, members, true) ? [] : GUIDES),
  ].filter((key) => members[key] && (model as Target)[key] === members[key]);
  const keys = allKeys(model).filter((key) => !outdated.includes(key as Member));
  const current = copyOf(model, keys, {}, [...new Set([...dropped, ...outdated])]);
  currentModels.set(model, { logProb, gradient, isFeasible, model: current });
  return current;
}

type Defining = Pick<Target, 'logProb' | 'gradient' | 'isFeasible'>;
const currentModels = new WeakMap<Model, Defining & { model: Model }>();

/** The members that `currentModel` has taken from this model, or from one that it derives from. */
export function droppedMembers(model: Model): readonly string[] {
  return originOf<Origin>(currentModel(model))?.dropped ?? [];
}

/** The model as a target, or an error that says why `user` cannot do with its score alone. */
export function requireTarget(model: Model, user: string): Target {
  if (isTarget(model)) return currentModel(model);
  throw new InputError(
    `${user} needs log p, but ${modelName(model)} is known only by its score. ` +
      'Give it a logProb, or run an unadjusted kernel (dula, dups) with the stein score.',
  );
}

/**
 * The model with some members replaced, where the caller sees to it that all agree. Members of a
 * plugin's own invention are left out, since they would describe the old distribution.
 */
export function deriveModel<M extends Model>(model: M, changes: Partial<Target>): M {
  return copyOf(currentModel(model), Object.keys(MEMBERS), changes);
}

/** The model with a name, where it has none, and with all its other members. */
export function withName<M extends Model>(model: M, name: string): M {
  if (model.name !== undefined && !originOf(model)) return model;
  return withMembers(model, { name: model.name ?? name });
}

/** The same distribution, with some members replaced and all others kept. */
export function withMembers<M extends Model>(model: M, changes: Partial<Target>): M {
  return copyOf(currentModel(model), undefined, changes);
}

function allKeys(model: Model): string[] {
  const keys: string[] = [];
  for (
    let owner = model;
    owner && owner !== Object.prototype;
    owner = Object.getPrototypeOf(owner)
  ) {
    keys.push(...Object.getOwnPropertyNames(owner).filter((key) => key !== 'constructor'));
  }
  return keys;
}

/** Methods are bound to the model, unless a plain object is copied whole: its `this` serves as it is. */
function copyOf<M extends Model>(
  model: M,
  keys?: readonly string[],
  changes: Partial<Target> = {},
  dropped = originOf<Origin>(model)?.dropped ?? [],
): M {
  const isWhole = Object.getPrototypeOf(model) === Object.prototype && keys === undefined;
  const members: Record<string, unknown> = {};
  for (const key of keys ?? allKeys(model)) {
    const value: unknown = model[key as keyof Model];
    const isUnbound = typeof value === 'function' && !isWhole;
    if (value !== undefined) members[key] = isUnbound ? value.bind(model) : value;
  }
  Object.assign(members, changes);
  return withOrigin({ ...members }, { members, dropped }) as unknown as M;
}

const MEMBERS: Record<keyof Target, true> = {
  dimension: true,
  name: true,
  labels: true,
  vartype: true,
  cardinalities: true,
  valueLabels: true,
  exchangeable: true,
  lattice: true,
  embedding: true,
  logProb: true,
  gradient: true,
  evaluateBatch: true,
  denoise: true,
  multilinear: true,
  track: true,
  trackValues: true,
  cheapGradient: true,
  graph: true,
  pairwise: true,
  pairTables: true,
  factors: true,
  factorGraph: true,
  hiddenLayer: true,
  isFeasible: true,
  objective: true,
};
