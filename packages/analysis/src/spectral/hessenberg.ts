// The shifted QR algorithm in complex arithmetic. ml-matrix has a real one, but with no limit on its
// iterations, and it never returns for some nearly nilpotent matrices.

export interface Eigenpair {
  readonly re: number;
  readonly im: number;
  /** The modulus of the last entry of the unit eigenvector. */
  readonly lastEntry: number;
}

const MAX_SWEEPS = 300;
/** Every so many sweeps, an arbitrary shift breaks any cycle. */
const SHAKE = 10;

/** Row by row, with one more row below: the last of the basis in which the matrix now stands. */
interface Form {
  readonly size: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** For an upper Hessenberg matrix with entries of order 1. Gives nothing if QR does not converge. */
export function eigenpairs(
  size: number,
  entry: (row: number, col: number) => number,
): Eigenpair[] | undefined {
  const form = {
    size,
    re: new Float64Array(size * (size + 1)),
    im: new Float64Array(size * (size + 1)),
  };
  const { re, im } = form;
  for (let i = 0; i < size; i++)
    for (let j = Math.max(i - 1, 0); j < size; j++) re[i * size + j] = entry(i, j);
  re[re.length - 1] = 1;

  const below = (k: number): number => Math.hypot(re[k * size + k - 1], im[k * size + k - 1]);
  for (let last = size - 1, sweeps = 0; last > 0;) {
    let first = last;
    while (first > 0 && !(below(first) <= Number.EPSILON)) first--;
    if (first === last) {
      [last, sweeps] = [last - 1, 0];
      continue;
    }
    if (++sweeps > MAX_SWEEPS) return undefined;
    const [shiftRe, shiftIm] = wilkinsonShift(form, last);
    sweep(form, first, last, shiftRe, shiftIm + (sweeps % SHAKE === 0 ? below(last) : 0));
  }
  return Array.from({ length: size }, (_, k) => ({
    re: re[k * size + k],
    im: im[k * size + k],
    lastEntry: lastEntryOfEigenvector(form, k),
  }));
}

/** The eigenvalue of the trailing 2 by 2 block [a b; c d] that is nearer to d. */
function wilkinsonShift({ size, re, im }: Form, last: number): [number, number] {
  const d = last * size + last;
  const [a, b, c] = [d - size - 1, d - size, d - 1];
  const [halfRe, halfIm] = [(re[a] - re[d]) / 2, (im[a] - im[d]) / 2];
  const squareRe = halfRe * halfRe - halfIm * halfIm + re[b] * re[c] - im[b] * im[c];
  const squareIm = 2 * halfRe * halfIm + re[b] * im[c] + im[b] * re[c];
  const radius = Math.sqrt(Math.hypot(squareRe, squareIm));
  const angle = Math.atan2(squareIm, squareRe) / 2;
  const [rootRe, rootIm] = [radius * Math.cos(angle), radius * Math.sin(angle)];
  const sign = halfRe * rootRe + halfIm * rootIm > 0 ? -1 : 1;
  return [re[d] + halfRe + sign * rootRe, im[d] + halfIm + sign * rootIm];
}

/** One QR step on rows `first` to `last`, as a bulge that rotations chase down the diagonal. */
function sweep(form: Form, first: number, last: number, shiftRe: number, shiftIm: number): void {
  const { size, re, im } = form;
  for (let k = first; k < last; k++) {
    const top = k * size + Math.max(k - 1, first);
    const topRe = re[top] - (k === first ? shiftRe : 0);
    const topIm = im[top] - (k === first ? shiftIm : 0);
    const length = Math.hypot(topRe, topIm, re[top + size], im[top + size]);
    if (length === 0) continue;
    const [cRe, cIm] = [topRe / length, topIm / length];
    const [sRe, sIm] = [re[top + size] / length, im[top + size] / length];
    for (let at = top; at < (k + 1) * size; at++) rotate(form, at, at + size, cRe, -cIm, sRe, -sIm);
    for (let i = 0; i <= Math.min(k + 2, last); i++)
      rotate(form, i * size + k, i * size + k + 1, cRe, cIm, sRe, sIm);
    rotate(form, size * size + k, size * size + k + 1, cRe, cIm, sRe, sIm);
  }
}

/** (x, y) becomes (c x + s y, c̄ y − s̄ x). */
function rotate(
  { re, im }: Form,
  x: number,
  y: number,
  cRe: number,
  cIm: number,
  sRe: number,
  sIm: number,
): void {
  const xRe = re[x];
  const xIm = im[x];
  re[x] = cRe * xRe - cIm * xIm + sRe * re[y] - sIm * im[y];
  im[x] = cRe * xIm + cIm * xRe + sRe * im[y] + sIm * re[y];
  const yRe = re[y];
  re[y] = cRe * yRe + cIm * im[y] - sRe * xRe - sIm * xIm;
  im[y] = cRe * im[y] - cIm * yRe - sRe * xIm + sIm * xRe;
}

/** Back substitution in the triangular form, with the vector kept at length 1. */
function lastEntryOfEigenvector({ size, re, im }: Form, k: number): number {
  const [vectorRe, vectorIm] = [new Float64Array(k + 1), new Float64Array(k + 1)];
  vectorRe[k] = 1;
  const rowTimesVector = (row: number, from: number): [number, number] => {
    let sumRe = 0;
    let sumIm = 0;
    for (let j = from, at = row * size + from; j <= k; j++, at++) {
      sumRe += re[at] * vectorRe[j] - im[at] * vectorIm[j];
      sumIm += re[at] * vectorIm[j] + im[at] * vectorRe[j];
    }
    return [sumRe, sumIm];
  };
  for (let i = k - 1; i >= 0; i--) {
    const [sumRe, sumIm] = rowTimesVector(i, i + 1);
    const apartRe = re[k * size + k] - re[i * size + i];
    const apartIm = im[k * size + k] - im[i * size + i];
    const squared = Math.max(apartRe * apartRe + apartIm * apartIm, Number.EPSILON ** 2);
    vectorRe[i] = (sumRe * apartRe + sumIm * apartIm) / squared;
    vectorIm[i] = (sumIm * apartRe - sumRe * apartIm) / squared;
    const length = Math.hypot(1, vectorRe[i], vectorIm[i]);
    for (let j = i; j <= k; j++) {
      vectorRe[j] /= length;
      vectorIm[j] /= length;
    }
  }
  return Math.hypot(...rowTimesVector(size, 0));
}
