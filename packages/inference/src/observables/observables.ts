// A user's functions of a state. They run in the calling thread, on the draws as these arrive, so
// that they can be closures and no worker needs their code.
import { InputError, showState, stateSpace, type Model, type Spins } from '@cubewalk/core';
import type { Observer } from '@cubewalk/core/internal';
import * as is from '../options/schema.js';
import { ownValues } from '../problem/values.js';

/** Each gets a state in the model's own values, for all its variables. `true` counts as 1. */
export type Observables = Readonly<Record<string, (state: Int8Array) => number | boolean>>;

export interface ObserveOptions {
  /**
   * Functions of a state, by name, whose means are wanted.
   * @default {}
   * @example { aligned: (x) => x[0] === x[1] }
   */
  readonly observe?: Observables;
}

export const OBSERVE_SCHEMA: is.Schema<ObserveOptions> = {
  observe: is.check(
    'functions of a state by name, such as { first: (x) => x[0] }',
    (value) => is.isObject(value) && !Array.isArray(value),
  ),
};

/** Checks what comes from a user's code. `place` opens a sentence about it. */
export function requireObservables(value: unknown, place: string): Observables {
  const { accepts, expected } = OBSERVE_SCHEMA.observe;
  if (!accepts(value) || Object.keys(value as object).length === 0)
    throw new InputError(`${place} must be ${expected}.`);
  for (const [name, member] of Object.entries(value as object)) {
    if (typeof member !== 'function')
      throw new InputError(`Observable "${name}" must be a function of a state.`);
  }
  return value as Observables;
}

/** Refuses the names that `user` has for things of its own. */
export function requireOtherNames(
  observables: Observables,
  taken: readonly string[],
  user: string,
): void {
  const clash = Object.keys(observables).find((name) => taken.includes(name));
  if (clash === undefined) return;
  throw new InputError(`Observable "${clash}" has a name that ${user} uses itself. Rename it.`);
}

/** Gives the observables' values at the free sites `x`, in order, in an array that is reused. */
export function evaluator(model: Model, observables: Observables): (x: Spins) => Float64Array {
  const named = Object.entries(observables);
  const values = new Float64Array(named.length);
  if (named.length === 0) return () => values;
  requireObservables(observables, 'Option "observe"');
  const state = ownValues(model, new Int8Array(model.dimension));
  const copy = state.slice();
  const where = (): string => `at state ${showState(state, model)}`;
  return (x) => {
    ownValues(model, x, state);
    for (let k = 0; k < named.length; k++) {
      const [name, observable] = named[k];
      // One that sorts or flips its argument must not change what the next sees.
      copy.set(state);
      let value: unknown;
      try {
        value = observable.call(observables, copy);
      } catch (cause) {
        throw new InputError(`Observable "${name}" threw ${where()}: ${String(cause)}`, { cause });
      }
      if (typeof value !== 'boolean' && !Number.isFinite(value)) {
        const shown = typeof value === 'string' ? `"${value}"` : String(value);
        throw new InputError(
          `Observable "${name}" returned ${shown} ${where()}. It must give a finite number, or true or false.`,
        );
      }
      values[k] = Number(value);
    }
    return values;
  };
}

/** Nothing where there are no observables. They never see an infeasible draw, which gets NaN. */
export function observerOf(model: Model, observables: Observables = {}): Observer | undefined {
  const names = Object.keys(observables);
  if (names.length === 0) return undefined;
  const [evaluate, space] = [evaluator(model, observables), stateSpace(model)];
  const x = new Int8Array(model.dimension);
  return {
    names,
    observe({ packed, feasible }) {
      const traces = names.map(() => new Float64Array(feasible.length).fill(NaN));
      for (let draw = 0; draw < feasible.length; draw++) {
        if (!feasible[draw]) continue;
        const values = evaluate(space.unpack(packed, draw, x));
        for (let k = 0; k < values.length; k++) traces[k][draw] = values[k];
      }
      return traces;
    },
  };
}
