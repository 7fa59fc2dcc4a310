import { parseDecimal } from '../../reading/numbers.js';

/** `either` is read as edges, with a warning. */
export type SquareReading = 'matrix' | 'edges' | 'either';

/**
 * Two rows of two numbers, or three of three, may be a graph's edges or its matrix. Vertices are
 * integers, and a matrix is symmetric or triangular. Nothing for any other rows.
 */
export function squareReading(rows: readonly (readonly string[])[]): SquareReading | undefined {
  const size = rows.length;
  if (size < 2 || size > 3 || rows.some((cells) => cells.length !== size)) return undefined;
  const matrix = rows.map((cells) =>
    cells.map((cell) => parseDecimal(cell.replace(',', '.') || '0')),
  );
  if (matrix.flat().some(Number.isNaN)) return undefined;
  const areVertices = (row: number[]): boolean =>
    row.slice(0, 2).every((value) => Number.isInteger(value) && value >= 0);
  if (!matrix.every(areVertices) || rows.flat().includes('')) return 'matrix';
  const below = (holds: (i: number, j: number) => boolean): boolean =>
    matrix.every((row, i) => row.every((_, j) => j >= i || holds(i, j)));
  const isSymmetric = below((i, j) => matrix[i][j] === matrix[j][i]);
  const isTriangular = below((i, j) => matrix[i][j] === 0) || below((i, j) => matrix[j][i] === 0);
  // As edges, the last of three rows would weigh 0.
  if (matrix.every((row, i) => row[i] === 0)) return 'matrix';
  return isSymmetric || isTriangular ? 'either' : 'edges';
}
