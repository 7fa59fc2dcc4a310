// Power spectra of four real sequences at a time. A point is two vectors: the real parts, which hold
// two of the sequences, and the imaginary parts, which hold the others. The transform decimates in
// frequency, so it leaves frequency k at the place whose bits are those of k reversed.

const POINT: usize = 32;
/** The three turns of one butterfly, each a cosine and a sine. */
const TURNS: usize = 48;

/** For transforms of `size` points, and then of each quarter of that. It takes 16 bytes a point. */
export function tabulateTurns(turns: usize, size: i32): void {
  for (; size >= 4; size >>= 2) {
    for (let k = 0; k < size >> 2; k++, turns += TURNS) {
      const angle = (-2 * Math.PI * <f64>k) / <f64>size;
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      const cos2 = cos * cos - sin * sin;
      const sin2 = 2 * cos * sin;
      store<f64>(turns, cos);
      store<f64>(turns, sin, 8);
      store<f64>(turns, cos2, 16);
      store<f64>(turns, sin2, 24);
      store<f64>(turns, cos2 * cos - sin2 * sin, 32);
      store<f64>(turns, sin2 * cos + cos2 * sin, 40);
    }
  }
}

/** Makes `size` points of four sequences that lie one after the other, each less its centre. */
export function interleave(points: usize, size: i32, from: usize, length: i32, at: usize): void {
  const stride: usize = 8 * length;
  const realCentres = v128.load(at);
  const imaginaryCentres = v128.load(at, 16);
  for (const end = from + stride; from < end; from += 8, points += POINT) {
    v128.store(points, f64x2.sub(pairAt(from, stride), realCentres));
    v128.store(points, f64x2.sub(pairAt(from + 2 * stride, stride), imaginaryCentres), 16);
  }
  memory.fill(points, 0, POINT * (size - length));
}

/** @inline */
function pairAt(first: usize, stride: usize): v128 {
  return v128.load64_lane(first + stride, v128.load64_zero(first), 1);
}

/** Adds the products at four lags from `lag` on to four f64. The points must go on in zeros. */
export function addFourLags(points: usize, length: i32, lag: i32, sums: usize): void {
  // prettier-ignore
  let sum0 = f64x2.splat(0), sum1 = sum0, sum2 = sum0, sum3 = sum0;
  for (
    let later = points + POINT * lag, end = points + POINT * length;
    later < end;
    later += POINT, points += POINT
  ) {
    const re = v128.load(points);
    const im = v128.load(points, 16);
    sum0 = f64x2.add(sum0, productWith(re, im, later));
    sum1 = f64x2.add(sum1, productWith(re, im, later + POINT));
    sum2 = f64x2.add(sum2, productWith(re, im, later + 2 * POINT));
    sum3 = f64x2.add(sum3, productWith(re, im, later + 3 * POINT));
  }
  addLanes(sums, sum0);
  addLanes(sums + 8, sum1);
  addLanes(sums + 16, sum2);
  addLanes(sums + 24, sum3);
}

/** @inline */
function productWith(re: v128, im: v128, point: usize): v128 {
  return f64x2.add(f64x2.mul(re, v128.load(point)), f64x2.mul(im, v128.load(point, 16)));
}

/** @inline */
function addLanes(sum: usize, pair: v128): void {
  store<f64>(sum, load<f64>(sum) + (f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1)));
}

/** Each quarter is finished before the next is begun, so that most of the work stays in the cache. */
export function transform(points: usize, size: i32, turns: usize): void {
  const quarter = (POINT * size) >> 2;
  for (let at = points, end = points + quarter; at < end; at += POINT, turns += TURNS)
    butterfly(at, quarter, turns, true);
  const end = points + 4 * quarter;
  if (size > 16) for (; points < end; points += quarter) transform(points, size >> 2, turns);
  else if (size === 16)
    for (; points < end; points += 4 * POINT) butterfly(points, POINT, 0, false);
  else for (; points < end; points += 2 * POINT) transformPair(points);
}

/** @inline */
function butterfly(a: usize, quarter: usize, turns: usize, isTurned: bool): void {
  const b = a + quarter;
  const c = b + quarter;
  const d = c + quarter;
  const evenSumRe = f64x2.add(v128.load(a), v128.load(c));
  const evenGapRe = f64x2.sub(v128.load(a), v128.load(c));
  const evenSumIm = f64x2.add(v128.load(a, 16), v128.load(c, 16));
  const evenGapIm = f64x2.sub(v128.load(a, 16), v128.load(c, 16));
  const oddSumRe = f64x2.add(v128.load(b), v128.load(d));
  const oddGapRe = f64x2.sub(v128.load(b), v128.load(d));
  const oddSumIm = f64x2.add(v128.load(b, 16), v128.load(d, 16));
  const oddGapIm = f64x2.sub(v128.load(b, 16), v128.load(d, 16));
  put(a, f64x2.add(evenSumRe, oddSumRe), f64x2.add(evenSumIm, oddSumIm), turns, false);
  put(b, f64x2.sub(evenSumRe, oddSumRe), f64x2.sub(evenSumIm, oddSumIm), turns + 16, isTurned);
  put(c, f64x2.add(evenGapRe, oddGapIm), f64x2.sub(evenGapIm, oddGapRe), turns, isTurned);
  put(d, f64x2.sub(evenGapRe, oddGapIm), f64x2.add(evenGapIm, oddGapRe), turns + 32, isTurned);
}

/** @inline */
function put(point: usize, re: v128, im: v128, turn: usize, isTurned: bool): void {
  if (isTurned) {
    const cos = v128.load64_splat(turn);
    const sin = v128.load64_splat(turn, 8);
    v128.store(point, f64x2.sub(f64x2.mul(re, cos), f64x2.mul(im, sin)));
    v128.store(point, f64x2.add(f64x2.mul(re, sin), f64x2.mul(im, cos)), 16);
  } else {
    v128.store(point, re);
    v128.store(point, im, 16);
  }
}

/** @inline */
function transformPair(at: usize): void {
  const re = v128.load(at);
  const im = v128.load(at, 16);
  const otherRe = v128.load(at, 32);
  const otherIm = v128.load(at, 48);
  put(at, f64x2.add(re, otherRe), f64x2.add(im, otherIm), 0, false);
  put(at + POINT, f64x2.sub(re, otherRe), f64x2.sub(im, otherIm), 0, false);
}

/** Adds each point's squared size to its f64 in `power`. */
export function addPower(points: usize, size: i32, power: usize): void {
  for (const end = power + 8 * size; power < end; power += 8, points += POINT) {
    addLanes(power, productWith(v128.load(points), v128.load(points, 16), points));
  }
}

/**
 * Overwrites the power with the sequences' summed lagged products. They are the real part of its
 * inverse transform, which for real numbers is that of the forward one over the size.
 */
export function invertPower(points: usize, size: i32, turns: usize, power: usize): void {
  for (let k = 0; k < size; k++) {
    const re = v128.load64_zero(power + 8 * reversed(k, size));
    put(points + POINT * k, re, f64x2.splat(0), 0, false);
  }
  transform(points, size, turns);
  for (let lag = 0; lag < size; lag++)
    store<f64>(power + 8 * lag, load<f64>(points + POINT * reversed(lag, size)) / <f64>size);
}

/** @inline */
function reversed(k: u32, size: u32): u32 {
  k = ((k >> 1) & 0x55555555) | ((k & 0x55555555) << 1);
  k = ((k >> 2) & 0x33333333) | ((k & 0x33333333) << 2);
  k = ((k >> 4) & 0x0f0f0f0f) | ((k & 0x0f0f0f0f) << 4);
  return bswap<u32>(k) >> (clz<u32>(size) + 1);
}
