// The analysis in pieces, on ml-matrix matrices. Row x of a matrix is the law of the next state.
import { InputError, requireTarget, stateSpace, type Kernel, type Model } from '@cubewalk/core';
import { currentKernel, probeModel } from '@cubewalk/core/internal';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { exponentials } from './dense/logs.js';
import { indexOfLargest, rowOf, sum } from './dense/vectors.js';
import { silent, type OnProgress } from './progress.js';
import { timesOf, type RelaxationTimes } from './relaxation.js';
import type { Complex } from './spectral/arnoldi.js';
import { gapsOf } from './spectral/gaps.js';
import { analysisScope } from './states/scope.js';
import { fullSpace, logTargetLaw } from './states/state-space.js';
import { equilibriumOf } from './stationary/equilibrium.js';
import { chainOf } from './transition/chain-of.js';
import { exitRates, type MarkovChain } from './transition/markov-chain.js';
import { stepMatrix } from './transition/step-matrix.js';

const LARGEST_LAW = 24;
const ROW_TOLERANCE = 1e-6;

/** The kernel's matrix over all states, of which there may be 4096, in the order of `stateAt`. */
export function transitionMatrix(
  model: Model,
  kernel: Kernel,
  { onProgress = silent }: { onProgress?: OnProgress } = {},
): Matrix {
  const current = currentKernel(kernel, model);
  analysisScope(model, current, 'full');
  probeModel(model);
  const space = fullSpace(model);
  const entries = stepMatrix(chainOf(space, model, current, onProgress), onProgress);
  return Matrix.from1DArray(space.size, space.size, entries);
}

/** p over all states, normalised, with its penalty at any infeasible state. */
export function targetLaw(model: Model): Float64Array {
  const target = requireTarget(model, 'A table of p');
  if (stateSpace(target).size > 2 ** LARGEST_LAW) {
    throw new InputError(
      `A table of p may have 2^${LARGEST_LAW} entries, so for spins d must be at most ${LARGEST_LAW}, not ${target.dimension}.`,
    );
  }
  return exponentials(logTargetLaw(fullSpace(target), target));
}

/** The stationary law of a transition matrix or a generator, or `null` where there are several. */
export function stationaryLaw(matrix: Matrix): Float64Array | null {
  const chain = chainOfMatrix(matrix, [0, 1]);
  const equilibrium = equilibriumOf(chain, stickiest(chain), silent);
  return equilibrium ? exponentials(equilibrium.logLaw) : null;
}

/** Both relaxation times of a transition matrix, to six digits however small its gap. */
export function relaxationTimes(matrix: Matrix): RelaxationTimes {
  const chain = chainOfMatrix(matrix, [1]);
  if (chain.size < 2) throw new InputError('A chain needs two states to have a relaxation time.');
  const equilibrium = equilibriumOf(chain, stickiest(chain), silent);
  return timesOf(equilibrium && gapsOf(chain, equilibrium, silent));
}

/**
 * All eigenvalues, by falling real part. Their error is absolute, so they cannot show a gap below
 * about 1e-15: `relaxationTimes` can. It takes seconds at d = 9, and eight times as long for each d more.
 */
export function spectrum(matrix: Matrix): Complex[] {
  chainOfMatrix(matrix, [0, 1]);
  // The solver tests for convergence against the diagonal, and can loop for ever where that is 0.
  const shift = 3 * (Math.max(matrix.max(), -matrix.min()) || 1);
  const shifted = Matrix.eye(matrix.rows, matrix.rows, shift).add(matrix);
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(shifted);
  return realEigenvalues
    .map((re, i) => ({ re: re - shift, im: imaginaryEigenvalues[i] }))
    .sort((a, b) => b.re - a.re || b.im - a.im);
}

/** A guess at the likeliest state. */
function stickiest({ moves, size }: MarkovChain): number {
  return indexOfLargest(exitRates(moves, size).map((rate) => -rate));
}

function chainOfMatrix(matrix: Matrix, rowSums: number[]): MarkovChain {
  const size = matrix.rows;
  if (!(size > 0) || matrix.columns !== size) {
    throw new InputError(
      `The matrix must be a square ml-matrix Matrix, but is ${size} by ${matrix.columns}.`,
    );
  }
  const moves = new Float64Array(size * size);
  for (let from = 0; from < size; from++) {
    const row = rowOf(moves, size, from);
    row.set(matrix.getRow(from));
    const bad = row.findIndex((entry, to) => !Number.isFinite(entry) || (entry < 0 && to !== from));
    if (bad >= 0) {
      throw new InputError(
        `Entry (${from}, ${bad}) of the matrix is ${row[bad]}, which is no probability or rate.`,
      );
    }
    const total = sum(row);
    const slack = ROW_TOLERANCE * Math.max(1, Math.abs(row[from]));
    if (!rowSums.some((wanted) => Math.abs(total - wanted) <= slack)) {
      throw new InputError(
        `Row ${from} of the matrix sums to ${total}, not ${rowSums.join(' or ')}. ` +
          'Row x must hold the moves out of state x.',
      );
    }
    row[from] = Math.max(0, row[from]);
  }
  return { size, moves, logMoves: () => moves.map(Math.log) };
}
