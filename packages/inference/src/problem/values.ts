// Inside, a state is one spin for each free site. A user sees the model's own values, ±1 or 0/1, for
// all its variables.
import { InputError, variableNames, type Model, type Spins } from '@cubewalk/core';

const lowValue = (model: Model): number => (model.vartype === 'binary' ? 0 : -1);

export function ownValue(model: Model, spin: number): number {
  return Math.max(spin, lowValue(model));
}

export function ownValues(
  model: Model,
  x: Spins,
  out: Int8Array = new Int8Array(model.embedding?.fixed.length ?? x.length),
): Int8Array {
  const [fixed, low] = [model.embedding?.fixed, lowValue(model)];
  for (let i = 0, site = 0; i < out.length; i++) out[i] = Math.max(fixed?.[i] || x[site++], low);
  return out;
}

/** The spins for a user's state. `place` tells an error where the state came from. */
export function spinsOf(model: Model, values: ArrayLike<number | string>, place: string): number[] {
  const names = variableNames(model);
  if (values.length !== names.length) {
    throw new InputError(
      `${place}: there are ${values.length} values for ${names.length} variables.`,
    );
  }
  const low = lowValue(model);
  return Array.from(values, String).flatMap((text, index) => {
    const value = Number(text);
    const refuse = (reason: string): never => {
      throw new InputError(`${place}: variable "${names[index]}" is ${text}, but ${reason}.`);
    };
    if (value !== low && value !== 1)
      refuse(`the values of this ${model.vartype ?? 'spin'} model are ${low} and 1`);
    const spin = value === 1 ? 1 : -1;
    const fixed = model.embedding?.fixed[index];
    if (fixed && fixed !== spin) refuse('it is fixed at the other value');
    return fixed ? [] : spin;
  });
}
