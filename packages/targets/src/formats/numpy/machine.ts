// The weights and biases of a trained restricted Boltzmann machine.
import { InputError, type Reading, type ReadOptions } from '@cubewalk/core';
import { rbm } from '../../models/rbm.js';
import type { OpenFile } from '../../reading/open-file.js';
import { described, maximizeNote, quote, valuesOf } from '../../support/wording.js';
import type { NumpyArray } from './array.js';
import type { Arrays } from './sparse.js';

/** The names of the weights, the visible biases and the hidden ones, and what a row is for. */
const LAYOUTS = [
  { keys: ['W', 'a', 'b'], rows: 'visible', isCertain: false },
  { keys: ['w', 'b_v', 'b_h'], rows: 'hidden', isCertain: false },
  { keys: ['weights', 'visibleBias', 'hiddenBias'], rows: 'hidden', isCertain: true },
  {
    keys: ['components_', 'intercept_visible_', 'intercept_hidden_'],
    rows: 'hidden',
    isCertain: true,
  },
] as const;

export const MACHINE_KEYS = LAYOUTS.map(({ keys }) => keys.join(' ')).join(', or ');

/** Nothing where the arrays are not named as a machine's. */
export function readMachine(
  arrays: Arrays,
  file: OpenFile,
  options: ReadOptions,
): Reading | undefined {
  const layout = LAYOUTS.find(({ keys }) => keys.every((key) => arrays.has(key)));
  if (!layout) return undefined;
  if (options.problem)
    throw new InputError('--problem is for a graph or a matrix, but this is an RBM. Leave it out.');
  const [matrix, ...biases] = layout.keys.map((key) => arrays.take(key));
  const [visibleBias, hiddenBias] = biases.map(vectorOf);
  const [visible, hidden] = [visibleBias.length, hiddenBias.length];
  const byVisible = visible === hidden ? layout.rows === 'visible' : matrix.shape[0] === visible;
  matrix.withShape(...(byVisible ? [visible, hidden] : [hidden, visible]));
  if (visible === hidden && visible > 1 && !layout.isCertain) {
    file.warn(
      `${quote(layout.keys[0])} is square, and was taken to have a row for each ${layout.rows} unit. ` +
        'To be sure, name the arrays weights (a row for each hidden unit), visibleBias and hiddenBias.',
    );
  }
  const at = matrix.reader();
  const weights = Array.from({ length: hidden }, (_, j) =>
    visibleBias.map((_, i) => at(byVisible ? i * hidden + j : j * visible + i)),
  );
  const { vartype = 'binary' } = options;
  return {
    target: rbm({ weights, visibleBias, hiddenBias, vartype }),
    description: described(
      `an RBM of ${visible} visible and ${hidden} hidden ${valuesOf(vartype)} units`,
      'log p(v, h) = aᵀv + bᵀh + hᵀWv, summed over h',
      maximizeNote(options),
    ),
  };
}

/** A row or a column will do. */
function vectorOf(array: NumpyArray): Float64Array {
  if (array.length === 0 || !array.shape.includes(array.length))
    throw array.error(`must hold one bias for each unit, but has the shape ${array.shapeText}`);
  const at = array.reader();
  return new Float64Array(array.length).map((_, k) => at(k));
}
