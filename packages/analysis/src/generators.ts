// The jump processes that the kernels become as η → 0: (P − I) e^(2/η) tends to the generator.
import {
  InputError,
  requireSpins,
  requireTarget,
  showState,
  sigmoid,
  type Model,
  type Score,
} from '@cubewalk/core';
import { Matrix } from 'ml-matrix';
import { centralDifferences } from './bounds/score-constants.js';
import { LARGEST_FULL } from './states/scope.js';
import { fullSpace } from './states/state-space.js';

/** Glauber dynamics, the limit of damped Gibbs, flips site i at rate σ(−2xᵢgᵢ). */
export function glauberGenerator(model: Model): Matrix {
  const score = centralDifferences(requireTarget(model, 'Glauber dynamics'));
  return generator(model, score, (alignment) => sigmoid(-2 * alignment));
}

/** Theorem 2: the limit of DULA flips site i at rate exp(−xᵢsᵢ). */
export function dulaGenerator(model: Model, score: Score): Matrix {
  return generator(model, score, (alignment) => Math.exp(-alignment));
}

/** Theorem 5: the limit of DUPS flips site i at rate 1 + exp(−2xᵢsᵢ). */
export function dupsGenerator(model: Model, score: Score): Matrix {
  return generator(model, score, (alignment) => 1 + Math.exp(-2 * alignment));
}

function generator(model: Model, score: Score, rateOf: (alignment: number) => number): Matrix {
  requireSpins(model, "The paper's generator");
  const { dimension } = model;
  if (dimension > LARGEST_FULL) {
    throw new InputError(
      `A generator has 4^d entries, so d must be at most ${LARGEST_FULL}, not ${dimension}.`,
    );
  }
  const space = fullSpace(dimension);
  const rates = new Matrix(space.size, space.size);
  const s = new Float64Array(dimension);
  for (let state = 0; state < space.size; state++) {
    const x = space.spins(state);
    score(x, s);
    let total = 0;
    for (let site = 0; site < dimension; site++) {
      const rate = rateOf(x[site] * s[site]);
      rates.set(state, state ^ (1 << site), rate);
      total += rate;
    }
    if (!Number.isFinite(total)) {
      throw new InputError(
        `The rate of leaving state ${showState(x)} is ${total}: the score there is NaN, or too large for doubles.`,
      );
    }
    rates.set(state, state, -total);
  }
  return rates;
}
