import type { Model, Spins, Target } from '../contracts/target.js';
import { checkDeadline } from '../deadline.js';
import { InputError, requireInteger } from '../errors.js';
import { LIMITS } from '../limits.js';
import { showState } from '../states/spins.js';
import { denoiserModel } from './denoiser.js';

export function isTarget(model: Model): model is Target {
  return typeof (model as Target).logProb === 'function';
}

/** Its own `evaluateBatch`. A target may keep data under that name instead. */
export function ownBatch(model: Model): Target['evaluateBatch'] {
  const { evaluateBatch } = model as Target;
  return typeof evaluateBatch === 'function' ? evaluateBatch.bind(model) : undefined;
}

export function modelName(model: Model): string {
  return model.name === undefined ? 'the target' : `target "${model.name}"`;
}

/** Checks the shape of a model that comes from a user's code. */
export function requireModel(value: unknown, place: string): Model {
  const model = value as Target | null | undefined;
  if (typeof model?.logProb !== 'function' && typeof model?.gradient !== 'function') {
    if (typeof model?.denoise === 'function')
      return requireModel(denoiserModel(model as Required<Target>), place);
    throw new InputError(
      `${place} is not a target: it needs "dimension" and logProb(x), ` +
        'or gradient(x, out) in its place if it is known only by its score.',
    );
  }
  requireInteger(`The dimension of ${place}`, model.dimension, 1, LIMITS.variables);
  if (model.labels && model.labels.length !== model.dimension) {
    throw new InputError(
      `${place} has ${model.labels.length} labels for ${model.dimension} variables.`,
    );
  }
  requireValues(model, place);
  return model;
}

function requireValues(model: Target, place: string): void {
  const { dimension, cardinalities, valueLabels, labels } = model;
  for (const [name, list] of Object.entries({ cardinalities, valueLabels })) {
    if (list === undefined || list?.length === dimension) continue;
    throw new InputError(
      `${name} of ${place} must be a list of ${dimension}, one for each variable.`,
    );
  }
  for (let i = 0; i < (cardinalities || valueLabels ? dimension : 0); i++) {
    const size = cardinalities ? cardinalities[i] : 2;
    const variable = (): string => `variable "${labels?.[i] ?? i}" of ${place}`;
    if (!(Number.isInteger(size) && size >= 1 && size <= LIMITS.values))
      requireInteger(`The number of values of ${variable()}`, size, 1, LIMITS.values);
    if (valueLabels && (new Set(valueLabels[i]).size !== size || valueLabels[i].length !== size))
      throw new InputError(`valueLabels must give ${size} different names for ${variable()}.`);
  }
  const forSpins = cardinalities && SPIN_MEMBERS.find((member) => model[member]);
  if (forSpins) {
    throw new InputError(
      `${place} has cardinalities, but its ${forSpins} is for spins. ` +
        'A categorical target may have trackValues or pairTables.',
    );
  }
  if (!cardinalities && (model.trackValues || model.pairTables))
    throw new InputError(`${place} has trackValues or pairTables, and so needs cardinalities.`);
}

const SPIN_MEMBERS = ['track', 'pairwise', 'hiddenLayer'] as const;

/** Refuses a categorical model, on behalf of something that is for two values only. */
export function requireSpins(model: Model, user: string): void {
  if (!model.cardinalities) return;
  throw new InputError(
    `${user} is for variables of two values, but ${modelName(model)} is categorical.`,
  );
}

/** log p(x), or an error that names the state where the target gives no finite number. */
export function checkedLogProb(target: Target, x: Spins): number {
  checkDeadline();
  const value = target.logProb(x);
  if (Number.isFinite(value)) return value;
  const fix =
    value === -Infinity
      ? 'For an impossible state, return a finite penalty and declare isFeasible(x).'
      : 'It must be a finite number in every state.';
  throw new InputError(
    `logProb of ${modelName(target)} returned ${String(value)} at state ${showState(x, target)}. ${fix}`,
  );
}
