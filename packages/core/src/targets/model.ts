import type { Model, Spins, Target } from '../contracts/target.js';
import { InputError, requireInteger } from '../errors.js';
import { LIMITS } from '../limits.js';
import { showState } from '../states/spins.js';

export function isTarget(model: Model): model is Target {
  return typeof (model as Target).logProb === 'function';
}

export function modelName(model: Model): string {
  return model.name === undefined ? 'the target' : `target "${model.name}"`;
}

/** Checks the shape of a model that comes from a user's code. */
export function requireModel(value: unknown, place: string): Model {
  const model = value as Target | null | undefined;
  if (typeof model?.logProb !== 'function' && typeof model?.gradient !== 'function') {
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
  return model;
}

/** log p(x), or an error that names the state where the target gives no finite number. */
export function checkedLogProb(target: Target, x: Spins): number {
  const value = target.logProb(x);
  if (Number.isFinite(value)) return value;
  const fix =
    value === -Infinity
      ? 'For an impossible state, return a finite penalty and declare isFeasible(x).'
      : 'It must be a finite number in every state.';
  throw new InputError(
    `logProb of ${modelName(target)} returned ${String(value)} at state ${showState(x)}. ${fix}`,
  );
}
