import type { Model } from '../contracts/target.js';
import { stateSpace, type StateSpace } from '../states/state-space.js';
import { isDecimal } from '../text.js';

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

/** The states of all the model's variables, the fixed ones included. */
export function variableSpace(model: Model): StateSpace {
  const { fixed, cardinalities } = model.embedding ?? {};
  return stateSpace(fixed ? { dimension: fixed.length, cardinalities } : model);
}

/** What a state holds for an entry of an embedding's `fixed`. */
export function fixedValue(model: Model, code: number): number {
  return model.cardinalities ? code - 1 : code;
}

/** The names of each variable's values. Nothing for spins that have none. */
export function valueNames(model: Model): string[][] | undefined {
  const { valueLabels, cardinalities } = model.embedding ?? model;
  if (valueLabels) return valueLabels.map((labels) => labels.map(String));
  const indices = (length: number): string[] => Array.from({ length }, (_, k) => String(k));
  return cardinalities && Array.from(cardinalities, indices);
}

/** The names of the marginals: the variables', or `variable=value` for each value in turn. */
export function entryNames(
  variables: readonly string[],
  values?: readonly (readonly string[])[],
): string[] {
  if (!values) return [...variables];
  return variables.flatMap((name, i) => values[i].map((value) => `${name}=${value}`));
}

/** Spreads the sites' entries over all variables. `ofFixed` gives a fixed one's from its chance. */
export function overEntries(
  model: Model,
  ofSites: ArrayLike<number>,
  ofFixed: (chance: number) => number = (chance) => chance,
): number[] {
  if (!model.cardinalities) return overVariables(model, ofSites, (spin) => ofFixed((spin + 1) / 2));
  const space = variableSpace(model);
  const entries = new Array<number>(space.entries);
  for (let i = 0, at = 0, free = 0; i < space.dimension; i++) {
    const code = model.embedding?.fixed[i];
    for (let k = 0; k < space.cardinality(i); k++) {
      const entry = code ? ofFixed(Number(k + 1 === code)) : ofSites[free++];
      entries[at++] = space.cardinality(i) === 1 ? ofFixed(1) : entry;
    }
  }
  return entries;
}

/** The key `probabilities` of a categorical model's result: its marginals, by variable. */
export function nested<T>(model: Model, marginals: readonly T[] | null): { probabilities?: T[][] } {
  if (!model.cardinalities || !marginals) return {};
  const space = variableSpace(model);
  const ofVariable = (i: number): T[] =>
    marginals.slice(space.offset(i), space.offset(i) + space.cardinality(i));
  return { probabilities: Array.from({ length: space.dimension }, (_, i) => ofVariable(i)) };
}

/**
 * What a state holds for a user's value of a variable, or else why there is no such value. A number
 * is in the model's own terms, and so an index if it is categorical. Text is a value's name.
 */
export function readValue(model: Model, variable: number, given: number | string): number | string {
  const space = variableSpace(model);
  const labels = (model.embedding ?? model).valueLabels?.[variable].map(String) ?? [];
  if (typeof given === 'string' && labels.includes(given))
    return space.encode(labels.indexOf(given));
  // Among names that are numerals themselves, text is never taken as an index.
  const mayBeIndex = typeof given !== 'string' || (isDecimal(given) && !labels.some(isDecimal));
  const value = mayBeIndex ? Number(given) : NaN;
  const size = space.cardinality(variable);
  const low = model.vartype === 'binary' ? 0 : -1;
  if (space.isCategorical && Number.isInteger(value) && value >= 0 && value < size) return value;
  if (!space.isCategorical && (value === 1 || value === low)) return value === 1 ? 1 : -1;
  if (labels.length > 0) return `its values are ${labels.join(', ')}`;
  if (space.isCategorical) return `its values are 0 to ${size - 1}`;
  return `a ${model.vartype ?? 'spin'} model's values are ${low} and 1`;
}
