// Inside, a state has a spin or a value's index for each free site. A user sees the model's own
// values, ±1, 0/1 or those indices, for all its variables.
import {
  fixedValue,
  InputError,
  readValue,
  valueNames,
  variableNames,
  type Model,
  type Spins,
  type Vartype,
} from '@cubewalk/core';

const lowValue = (model: Model): number => (model.vartype === 'binary' ? 0 : -1);

export function vartypeOf(model: Model): Vartype | 'categorical' {
  return model.cardinalities ? 'categorical' : (model.vartype ?? 'spin');
}

/** The key `values` of a result, where the model is categorical or names its values. */
export function namedValues(model: Model): { values?: string[][] } {
  const values = valueNames(model);
  return values ? { values } : {};
}

export function ownValues(
  model: Model,
  x: Spins,
  out: Int8Array = new Int8Array(model.embedding?.fixed.length ?? x.length),
): Int8Array {
  const [fixed, low] = [model.embedding?.fixed, lowValue(model)];
  for (let i = 0, site = 0; i < out.length; i++) {
    out[i] = Math.max(fixed?.[i] ? fixedValue(model, fixed[i]) : x[site++], low);
  }
  return out;
}

/** The free sites of a user's state. `place` tells an error where the state came from. */
export function spinsOf(model: Model, values: ArrayLike<number | string>, place: string): number[] {
  const names = variableNames(model);
  if (values.length !== names.length) {
    throw new InputError(
      `${place}: there are ${values.length} values for ${names.length} variables.`,
    );
  }
  return Array.from(values).flatMap((given, index) => {
    const refuse = (reason: string): never => {
      throw new InputError(`${place}: variable "${names[index]}" is ${given}, but ${reason}.`);
    };
    const value = readValue(model, index, given);
    if (typeof value === 'string') return refuse(value);
    const fixed = model.embedding?.fixed[index];
    if (fixed && fixedValue(model, fixed) !== value) refuse('it is fixed at another value');
    return fixed ? [] : value;
  });
}
