import type { Score } from '../contracts/score.js';
import type { Model } from '../contracts/target.js';
import { InputError } from '../errors.js';
import { probeState } from '../targets/compare.js';
import { modelName } from '../targets/model.js';

/** A score that writes an entry for each value would, on spins, put them at the wrong sites. */
export function requireSpinEntries(name: string, score: Score, model: Model): void {
  if (model.cardinalities || score.alignment || score.isGradient) return;
  const out = new Float64Array(2 * model.dimension + 1).fill(Infinity);
  score(probeState(model), out);
  // One that fills all that it is given has gone by the length, and is right.
  if (out[model.dimension] === Infinity || out.at(-1) !== Infinity) return;
  throw new InputError(
    `Score "${name}" writes an entry for each value, but ${modelName(model)} runs as spins, as ` +
      'every model of two values does. Write one entry for each site where the target has no cardinalities.',
  );
}
