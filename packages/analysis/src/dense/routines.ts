// The routines of assembly/, for where WebAssembly cannot run. They add in the same order, and so
// give the same bits. Addresses and strides are in bytes.

export interface Routines {
  multiplyAdd(...addressesAndSizes: number[]): void;
  sumOfMinima(...addressesAndSizes: number[]): number;
  applyFactors(...addressesAndSizes: number[]): void;
  solveFactors(...addressesAndSizes: number[]): void;
}

/** The terms of a product that are summed before they join C. */
const DEPTH = 256;

export function plainRoutines(memory: ArrayBuffer): Routines {
  const cells = new Float64Array(memory);
  const from = (address: number): Float64Array => cells.subarray(address / 8);
  const dot = (a: Float64Array, b: Float64Array, start: number, end: number): number =>
    sumInFours(end - start, (i) => a[start + i] * b[start + i]);
  return {
    multiplyAdd(c, a, b, rows, inner, cols, stride) {
      const sums = new Float64Array(cols);
      for (let first = 0; first < inner; first += DEPTH) {
        for (let i = 0; i < rows; i++) {
          const [left, out] = [from(a + i * stride), from(c + i * stride)];
          sums.fill(0);
          for (let k = first; k < Math.min(first + DEPTH, inner); k++) {
            const [factor, start] = [left[k], (b + k * stride) >>> 3];
            for (let j = 0; j < cols; j++) sums[j] += factor * cells[start + j];
          }
          for (let j = 0; j < cols; j++) out[j] += sums[j];
        }
      }
    },
    sumOfMinima(first, second, third, fourth, ratio, length) {
      const [a, b, c, d] = [first, second, third, fourth].map(from);
      return sumInFours(length, (i) => {
        const [one, other] = [a[i] * b[i], ratio * c[i] * d[i]];
        return other < one ? other : one;
      });
    },
    applyFactors(table, pivotRow, row, size, stride) {
      const [pivots, x] = [from(pivotRow), from(row)];
      for (let k = 0; k < size; k++) x[k] -= dot(from(table + k * stride), x, k + 1, size);
      for (let k = size - 1; k >= 0; k--)
        x[k] = pivots[k] * x[k] - dot(from(table + k * stride), x, 0, k);
    },
    solveFactors(table, pivotRow, row, size, stride) {
      const [pivots, x] = [from(pivotRow), from(row)];
      for (let k = 0; k < size - 1; k++)
        x[k] = (x[k] + dot(from(table + k * stride), x, 0, k)) / pivots[k];
      x[size - 1] = 0;
      for (let k = size - 2; k >= 0; k--) x[k] += dot(from(table + k * stride), x, k + 1, size);
    },
  };
}

/** As two vectors of two lanes do. */
function sumInFours(length: number, term: (index: number) => number): number {
  let [first, second, third, fourth, i] = [0, 0, 0, 0, 0];
  for (; i + 4 <= length; i += 4) {
    first += term(i);
    second += term(i + 1);
    third += term(i + 2);
    fourth += term(i + 3);
  }
  let sum = first + third + (second + fourth);
  for (; i < length; i++) sum += term(i);
  return sum;
}
