import type { Model } from '../contracts/target.js';

/** The names of all the model's variables as the user knows them, the fixed ones included. */
export function variableNames(model: Model): string[] {
  const labels = (model.embedding ?? model).labels;
  const length = model.embedding?.fixed.length ?? model.dimension;
  return Array.from({ length }, (_, i) => String(labels?.[i] ?? i));
}

/** Spreads one value per site over all variables. `ofFixed` gives a fixed one's from its spin. */
export function overVariables<T>(
  model: Model,
  ofSites: ArrayLike<T>,
  ofFixed: (spin: number) => T,
): T[] {
  const fixed = model.embedding?.fixed;
  // Filled by index, numbers stay unboxed, at a third of the memory that Array.from takes.
  const values = new Array<T>(fixed?.length ?? ofSites.length);
  for (let i = 0, site = 0; i < values.length; i++) {
    values[i] = fixed?.[i] ? ofFixed(fixed[i]) : ofSites[site++];
  }
  return values;
}
